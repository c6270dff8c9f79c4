using System.Globalization;
using System.Text;
using ExcelDataReader;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The rows of the sheet on which a workbook's reader stands.</summary>
internal sealed class SheetRowReader(SheetGrid grid, IExcelDataReader book, ReadContext context)
    : RowReader(grid, context)
{
    private readonly ReadContext context = context;
    private Cell[] cells = [];

    public override ReadOnlySpan<byte> this[int column] =>
        column < Count ? Encoding.UTF8.GetBytes(TextOf(cells[column])) : [];

    public override bool IsTyped(int column) => column < Count && cells[column].Value is double or int;

    public override bool TryPlainNumber(int column, out double value)
    {
        value = column < Count && cells[column] is { Value: double number, IsPercent: false } ? number : double.NaN;
        return double.IsFinite(value);
    }

    public override void Dispose() => book.Dispose();

    protected override bool Advance()
    {
        bool found = Workbooks.Guard(grid.Source, FetchRow);
        Line++;
        context.CheckCells((long)Line * Count, grid.Name);
        return found;
    }

    private static string TextOf(Cell cell) =>
        cell.Value switch
        {
            double number when cell.IsPercent => (number * 100).ToString("R", CultureInfo.InvariantCulture) + "%",
            DateTime time => MessageText.Date(time),
            _ => Convert.ToString(cell.Value, CultureInfo.InvariantCulture) ?? "",
        };

    // A percent sign in quotes or after a backslash is only printed; it does not scale the number.
    private static bool IsPercentFormat(string? format)
    {
        int sign = format?.IndexOf('%') ?? -1;
        return sign > 0 && format![sign - 1] is not ('"' or '\\');
    }

    private bool FetchRow()
    {
        if (!book.Read())
        {
            return false;
        }

        Count = book.FieldCount;
        Array.Resize(ref cells, Count);
        for (int column = 0; column < Count; column++)
        {
            object? value = book.GetValue(column);
            cells[column] = new Cell(value, value is double && IsPercentFormat(book.GetNumberFormatString(column)));
        }

        return true;
    }

    private readonly record struct Cell(object? Value, bool IsPercent);
}
