using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Picks the header from the rows above a table, which also hold titles, group names and units.</summary>
internal static class Headings
{
    private const int MostHeaderRows = 8;

    public static HeadRow[] Candidates(Head head) => head.Above[^Math.Min(head.Above.Length, MostHeaderRows)..];

    /// <summary>
    /// The row that names the most columns of numbers. Of equals, the one that says "Date", tells its columns apart, or
    /// comes last.
    /// </summary>
    public static HeadRow Choose(Head head, ReadContext reading)
    {
        int[] numeric = [.. Enumerable.Range(0, head.Width).Where(column => head.Count(column, CellKind.Number) > 0)];
        int Named(HeadRow row) => numeric.Count(column => row[column].Length > 0);
        int Distinct(HeadRow row) => row.Cells.Where(cell => cell.Length > 0).Distinct().Count();
        HeadRow? header = Candidates(head)
            .Where(row =>
                !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
                && !row[0].StartsWith("```", StringComparison.Ordinal)
            )
            .Where(row => Named(row) > 0 || numeric.Length == 0 || IsShort(row, head))
            .Where(row => row.Width > 1 || head.Body[0].Width <= 2)
            .MaxBy(row =>
                (
                    Math.Min(Named(row) + (IsShort(row, head) ? 1 : 0), numeric.Count(column => column > 0)),
                    row.Cells.Any(Vocabulary.IsTime),
                    Distinct(row),
                    row.Line
                )
            );
        if (header is null || (header.Width == 1 && head.Body[0].Width == 2 && head.Grid.Separator != ' '))
        {
            return new HeadRow(0, [.. head.Body[0].Cells.Select(_ => "")]);
        }

        if (IsShort(header, head))
        {
            reading.Notices.Add(
                $"{head.Grid.Place(header.Line)}: the header is one cell short, "
                    + "so the first column was taken as row labels."
            );
            return new HeadRow(header.Line, ["", .. header.Cells]);
        }

        if (header.Has(CellKind.Number) && header.CountOf(CellKind.Text) == 0 && !head.Body[0].Has(CellKind.Date))
        {
            reading.Notices.Add(
                $"{head.Grid.Place(header.Line)}: these whole numbers were taken as the names of the assets. "
                    + "If they are data, add a header above them."
            );
        }

        return header;
    }

    /// <summary>Reports the rows above the data that were not used and could be mistaken for data.</summary>
    public static void ReportUnused(Head head, HeadRow header, HeadRow? names, ReadContext reading)
    {
        foreach (HeadRow row in head.Above.Where(row => row.Line != header.Line && row != names))
        {
            bool isUnderHeader =
                header.Line > 0 && row.Line > header.Line && !(row.Width == 1 && Vocabulary.IsLabel(row[0]));
            if (row.Has(CellKind.Number) || isUnderHeader)
            {
                reading.Notices.Add(
                    $"{head.Grid.Place(row.Line)}: left out {MessageText.Quote(row.Text)}, above the data."
                );
            }
        }
    }

    /// <summary>R and aligned text give no heading to the row labels, not even an empty one.</summary>
    private static bool IsShort(HeadRow row, Head head) =>
        row.Width == row.Cells.Length
        && row.CountOf(CellKind.Blank) == 0
        && !Vocabulary.IsLabel(row[0])
        && head.Body.All(data => data.Cells.Length == row.Width + 1)
        && head.Count(row.Width, CellKind.Number) > 0
        && (
            head.Count(0, CellKind.Number) == 0
            || KeyColumns.Counts(head, 0)
            || KeyColumns.HoldsNumericDates(head, 0, "", null)
        );
}
