using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Picks the header from the rows above a table, which also hold titles, group names and units.</summary>
internal static class HeaderFinder
{
    private const int MostHeaderRows = 8;

    /// <summary>The rows that are near enough to the data to be a header.</summary>
    public static TextRow[] Candidates(TablePreview preview) => [.. preview.Above.TakeLast(MostHeaderRows)];

    /// <summary>The header. Where the table has none, a row of blanks that is not in the file.</summary>
    public static TextRow Choose(TablePreview preview, ReadContext context)
    {
        TextRow firstData = preview.Body[0];
        TextRow? header = BestCandidate(preview);
        bool isOnlyTitle = header is { Width: 1 } && firstData.Width == 2 && preview.Grid.Separator != ' ';
        if (header is null || isOnlyTitle)
        {
            return TextRow.Absent(firstData.Cells.Length);
        }

        if (LacksLabelHeading(header, preview))
        {
            context.Notices.Add(
                $"{preview.Grid.Place(header.Line)}: the header is one cell short, "
                    + "so the first column was taken as row labels."
            );
            return new TextRow(header.Line, ["", .. header.Cells]);
        }

        if (header.Has(CellKind.Number) && !header.Has(CellKind.Text) && !firstData.Has(CellKind.Date))
        {
            context.Notices.Add(
                $"{preview.Grid.Place(header.Line)}: these whole numbers were taken as the names of the assets. "
                    + "If they are data, add a header above them."
            );
        }

        return header;
    }

    /// <summary>Reports the rows above the data that were not used and could be mistaken for data.</summary>
    public static void ReportUnused(TablePreview preview, Layout layout, ReadContext context)
    {
        TextRow header = layout.Header;
        foreach (TextRow row in preview.Above.Where(row => row.Line != header.Line && row != layout.NameRow))
        {
            bool isLabelHeading = row.Width == 1 && Vocabulary.IsLabel(row[0]);
            bool isUnderHeader = header.IsInFile && row.Line > header.Line && !isLabelHeading;
            if (row.Has(CellKind.Number) || isUnderHeader)
            {
                context.Notices.Add(
                    $"{preview.Grid.Place(row.Line)}: left out {MessageText.Quote(row.Text)}, above the data."
                );
            }
        }
    }

    // The row that names the most columns of numbers. Among equals, one that states no date wins, then one that says
    // "Date", then one that tells its columns apart, then the lowest.
    private static TextRow? BestCandidate(TablePreview preview)
    {
        int[] numeric = [.. preview.Columns.Where(column => preview.Has(column, CellKind.Number))];
        int NamedColumns(TextRow row) =>
            numeric.Count(column => row[column].Length > 0) + (LacksLabelHeading(row, preview) ? 1 : 0);
        bool CouldBeHeader(TextRow row) =>
            !IsMarkup(row)
            && !(TitleRows.StatesDate(row) && preview.Body[0].Has(CellKind.Date))
            && !IsRowOfCodes(row)
            && (NamedColumns(row) > 0 || numeric.Length == 0)
            && (row.Width > 1 || preview.Body[0].Width <= 2);

        // The first column may hold labels, which need no heading.
        int mostNeeded = numeric.Count(column => column > 0);
        (int Named, bool IsNoTitle, bool SaysDate, int Distinct, int Line) Merit(TextRow row)
        {
            int distinct = row.Cells.Where(cell => cell.Length > 0).Distinct().Count();
            int named = Math.Min(NamedColumns(row), mostNeeded);
            return (named, !TitleRows.MayStateDate(row), row.Cells.Any(Vocabulary.IsTime), distinct, row.Line);
        }

        return Candidates(preview).Where(CouldBeHeader).MaxBy(Merit);
    }

    // A first date whose returns are all missing, with letters to say why.
    private static bool IsRowOfCodes(TextRow row) =>
        row.CountOf(CellKind.Date) == 1
        && row.Has(CellKind.Text)
        && row.ColumnsOf(CellKind.Text).All(column => LetterCodes.IsCode(row[column]));

    // Excel's line that names the separator, or the fence of a table pasted from Markdown.
    private static bool IsMarkup(TextRow row) =>
        row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase) || Markdown.IsFence(row[0]);

    /// <summary>R and aligned text give no heading to the row labels, not even an empty one.</summary>
    private static bool LacksLabelHeading(TextRow row, TablePreview preview)
    {
        bool isOneCellShort =
            !row.Has(CellKind.Blank)
            && preview.Body.All(data => data.Cells.Length == row.Width + 1)
            && preview.Has(row.Width, CellKind.Number);
        if (!isOneCellShort || Vocabulary.IsLabel(row[0]))
        {
            return false;
        }

        return !preview.Has(0, CellKind.Number)
            || preview.CountsRows(0)
            || DateColumns.HoldsNumericDates(preview, 0, heading: "", format: null);
    }
}
