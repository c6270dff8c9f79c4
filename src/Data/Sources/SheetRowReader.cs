using System.Globalization;
using System.Text;
using ExcelDataReader;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The rows of the sheet on which a workbook's reader stands.</summary>
internal sealed class SheetRowReader(SheetGrid grid, IExcelDataReader book, SheetRemarks? remarks, ReadContext context)
    : RowReader(grid, context)
{
    private readonly ReadContext context = context;
    private readonly PercentSigns percentSigns = new();
    private Cell[] cells = [];
    private int[] hiddenColumns = [];
    private StoredTexts? storedTexts;

    public override ReadOnlySpan<byte> this[int column] =>
        column < Count ? Encoding.UTF8.GetBytes(TextOf(cells[column])) : [];

    public override bool IsTyped(int column) => column < Count && cells[column].Value is double or int;

    public override bool TryPlainNumber(int column, out double value)
    {
        Cell cell = column < Count ? cells[column] : default;
        value = cell is { Value: double number, Sign: PercentSign.None } ? number : double.NaN;
        return double.IsFinite(value);
    }

    public override void Dispose()
    {
        storedTexts?.Dispose();
        book.Dispose();
    }

    protected override bool Advance()
    {
        Line++;
        bool found = Workbooks.Guard(grid.Source, FetchRow);
        context.CheckCells((long)Line * Count, grid.Name);
        if (!found)
        {
            remarks?.Report();
        }

        return found;
    }

    private static string TextOf(Cell cell) =>
        cell.Value switch
        {
            double number when cell.Sign == PercentSign.Scaling => Percent(number * 100),
            double number when cell.Sign == PercentSign.Printed => Percent(number),
            DateTime time => MessageText.Date(time),
            _ => Convert.ToString(cell.Value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string Percent(double number) => number.ToString("R", CultureInfo.InvariantCulture) + "%";

    private bool FetchRow()
    {
        if (!book.Read())
        {
            return false;
        }

        Count = book.FieldCount;
        if (cells.Length != Count)
        {
            cells = new Cell[Count];
            hiddenColumns = [.. Enumerable.Range(0, Count).Where(column => book.GetColumnWidth(column) == 0)];
        }

        for (int column = 0; column < Count; column++)
        {
            cells[column] = CellIn(column);
        }

        NoteHiddenNumbers();
        return true;
    }

    private Cell CellIn(int column)
    {
        object? value = book.GetValue(column);
        if (value is DateTimeOffset)
        {
            storedTexts ??= new StoredTexts(grid.Source, book.Name);
            return new Cell(storedTexts.At(Line, column));
        }

        return new Cell(value, value is double number ? SignOf(column, number) : PercentSign.None);
    }

    private PercentSign SignOf(int column, double number)
    {
        PercentSign sign = percentSigns.In(book.GetNumberFormatString(column, CultureInfo.InvariantCulture));
        if (sign != PercentSign.Printed)
        {
            return sign;
        }

        remarks?.AddPrintedSign(Line, column, number);
        return grid.ReadsPrintedSigns ? sign : PercentSign.None;
    }

    private void NoteHiddenNumbers()
    {
        if (remarks is null || !Array.Exists(cells, cell => cell.Value is double or int))
        {
            return;
        }

        remarks.AddRowOfNumbers(Line, isHidden: book.RowHeight == 0);
        foreach (int column in hiddenColumns.Where(IsTyped))
        {
            remarks.AddHiddenColumn(column);
        }
    }

    private readonly record struct Cell(object? Value, PercentSign Sign = PercentSign.None);
}
