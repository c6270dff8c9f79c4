using System.Globalization;
using ExcelDataReader;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Chooses the sheet of a workbook to read, and says what it left out.</summary>
internal sealed class SheetChoice(Source source, TableUse use, ReadContext context)
{
    /// <summary>The sheet that the user named, or else the only one with a table, a visible one if possible.</summary>
    public SheetGrid Choose()
    {
        Workbooks.CheckContainer(source, context.Limits);
        List<Sheet> sheets = ListSheets();
        Sheet chosen = context.Options.Sheet is string wanted ? FindNamed(sheets, wanted) : FindOnlyTable(sheets);
        if (chosen.IsHidden)
        {
            string reason = context.Options.Sheet is null ? ", and was read because no visible sheet has a table" : "";
            context.Notices.Add($"{chosen.Grid.Name}: this sheet is hidden{reason}.");
        }

        return chosen.Grid;
    }

    private static string Names(IEnumerable<Sheet> sheets) => Spelling.Quote([.. sheets.Select(sheet => sheet.Name)]);

    private List<Sheet> ListSheets()
    {
        List<Sheet> sheets = [];
        using IExcelDataReader book = Workbooks.Open(source);
        bool countsFrom1904 = Workbooks.Guard(source, () => DateSystem.Is1904(source));
        do
        {
            string name = CellText.Clean(Workbooks.Guard(source, () => book.Name));
            var grid = new SheetGrid(source, sheets.Count, name, use, context) { CountsFrom1904 = countsFrom1904 };

            // This reader is not disposed, as that would close the book.
            var rows = new SheetRowReader(grid, book, remarks: null, context);
            var content = new SheetContent(context.Options.Sheet is null ? TablePreview.FirstRows(rows) : []);
            sheets.Add(new Sheet(grid, name, content, IsHidden: book.VisibleState is not (null or "visible")));
        } while (Workbooks.Guard(source, book.NextResult));

        return sheets;
    }

    // By name, or else by number from 1.
    private Sheet FindNamed(List<Sheet> sheets, string wanted)
    {
        Sheet? found = sheets.Find(sheet => sheet.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (found is null && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number))
        {
            found = sheets.ElementAtOrDefault(number - 1);
        }

        return found
            ?? throw new InputException(
                $"{source.Name}: there is no sheet {MessageText.Quote(CellText.Clean(wanted))}. "
                    + $"Choose one of {Names(sheets)} with --sheet."
            );
    }

    private Sheet FindOnlyTable(List<Sheet> sheets)
    {
        List<Sheet> visible = sheets.FindAll(sheet => !sheet.IsHidden);
        bool needsHidden = visible.Count == 0 || (!visible.Exists(CouldBeTable) && sheets.Exists(CouldBeTable));
        List<Sheet> candidates = needsHidden ? sheets.FindAll(sheet => sheet.IsHidden) : visible;
        List<Sheet> rivals = candidates.FindAll(sheet => !candidates.Exists(other => Outdoes(other, sheet)));
        if (rivals.Count(sheet => sheet.Content.NumberRows > 1) > 1)
        {
            throw new InputException(
                $"{source.Name}: the sheets {Names(rivals)} all hold numbers. "
                    + "Choose one with --sheet, or save it as a file of its own."
            );
        }

        // Add-ins keep numbers in hidden sheets, so one of those is mentioned only if it has the better claim.
        Sheet chosen = rivals.MaxBy(sheet => sheet.Content.NumberRows)!;
        bool IsMissed(Sheet sheet) =>
            sheet != chosen
            && sheet.Content.NumberRows > 0
            && (needsHidden || !sheet.IsHidden || Outdoes(sheet, chosen));
        ReportLeftOut(chosen, sheets.FindAll(IsMissed));
        return chosen;
    }

    private void ReportLeftOut(Sheet chosen, List<Sheet> others)
    {
        if (others.Count > 0)
        {
            string numbers = others.TrueForAll(sheet => sheet.Content.NumberRows == 1) ? "row of numbers" : "numbers";
            context.Notices.Add(
                $"{chosen.Grid.Name}: read this sheet, "
                    + $"and left out the {numbers} in {Names(others)}. To read another, give --sheet."
            );
        }
    }

    private bool CouldBeTable(Sheet sheet) =>
        use == TableUse.History ? sheet.Content.CouldBeHistory : sheet.Content.CouldBeSideFile;

    private bool Outdoes(Sheet sheet, Sheet other) =>
        use == TableUse.History
            ? sheet.Content.OutdoesAsHistory(other.Content)
            : sheet.Content.OutdoesAsSideFile(other.Content);

    private sealed record Sheet(SheetGrid Grid, string Name, SheetContent Content, bool IsHidden);
}
