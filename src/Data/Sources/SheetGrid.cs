using System.Globalization;
using ExcelDataReader;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>One sheet of an Excel workbook, read through ExcelDataReader.</summary>
internal sealed class SheetGrid(Source source, int index, string sheetName, ReadContext context) : Grid(source)
{
    public override string Name => $"{Source.Name}, sheet '{sheetName}'";

    public override string Format => "Excel workbook";

    /// <summary>The sheet that the user named, or else the only visible one with a table.</summary>
    public static SheetGrid Choose(Source source, ReadContext context)
    {
        Workbooks.CheckContainer(source, context.Limits);
        List<Sheet> sheets = ListSheets(source, context);
        return context.Options.Sheet is string wanted
            ? FindNamed(sheets, wanted, source)
            : FindOnlyTable(sheets, source, context);
    }

    public override RowReader Open()
    {
        IExcelDataReader book = Workbooks.Open(Source);
        for (int skipped = 0; skipped < index; skipped++)
        {
            Workbooks.Guard(Source, book.NextResult);
        }

        return new SheetRowReader(this, book, context);
    }

    private static List<Sheet> ListSheets(Source source, ReadContext context)
    {
        List<Sheet> sheets = [];
        using IExcelDataReader book = Workbooks.Open(source);
        do
        {
            string name = CellText.Clean(Workbooks.Guard(source, () => book.Name));
            var grid = new SheetGrid(source, sheets.Count, name, context);
            bool isCandidate = context.Options.Sheet is null && book.VisibleState is null or "visible";

            // This reader is not disposed, as that would close the book.
            List<TextRow> top = isCandidate ? TablePreview.FirstRows(new SheetRowReader(grid, book, context)) : [];
            sheets.Add(new Sheet(grid, name, top.Count(row => row.Has(CellKind.Number))));
        } while (Workbooks.Guard(source, book.NextResult));

        return sheets;
    }

    // By name, or else by number from 1.
    private static SheetGrid FindNamed(List<Sheet> sheets, string wanted, Source source)
    {
        Sheet? found = sheets.Find(sheet => sheet.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (found is null && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number))
        {
            found = sheets.ElementAtOrDefault(number - 1);
        }

        return found?.Grid
            ?? throw new InputException(
                $"{source.Name}: there is no sheet {MessageText.Quote(CellText.Clean(wanted))}. "
                    + $"Choose one of {Spelling.Quote(sheets.ConvertAll(sheet => sheet.Name))} with --sheet."
            );
    }

    private static SheetGrid FindOnlyTable(List<Sheet> sheets, Source source, ReadContext context)
    {
        string[] tables = [.. sheets.Where(sheet => sheet.NumberRows > 1).Select(sheet => sheet.Name)];
        if (tables.Length > 1)
        {
            throw new InputException(
                $"{source.Name}: the sheets {Spelling.Quote(tables)} all hold numbers. "
                    + "Choose one with --sheet, or save it as a file of its own."
            );
        }

        // One row of numbers may be export details, but also a list of weights, so leaving it out is reported.
        Sheet fullest = sheets.MaxBy(sheet => sheet.NumberRows)!;
        string[] others =
        [
            .. sheets.Where(sheet => sheet.NumberRows > 0 && sheet != fullest).Select(sheet => sheet.Name),
        ];
        if (others.Length > 0)
        {
            context.Notices.Add(
                $"{fullest.Grid.Name}: read this sheet, "
                    + $"and left out the row of numbers in {Spelling.Quote(others)}. To read another, give --sheet."
            );
        }

        return fullest.Grid;
    }

    // NumberRows counts the rows with a number near the top. It is 0 for a hidden sheet.
    private sealed record Sheet(SheetGrid Grid, string Name, int NumberRows);
}
