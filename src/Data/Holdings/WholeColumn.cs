namespace PortfolioOpt.Data;

/// <summary>Finds weights under a heading in any language: they are the percentages that sum to 100.</summary>
internal static class WholeColumn
{
    /// <summary>The heading of the only such column among several of numbers; null if there is none.</summary>
    public static string? HeadingIn(List<TextRow> rows)
    {
        int first = rows.FindIndex(row => row.CountOf(CellKind.Number) > 1);
        int start = first < 0 ? -1 : rows.FindLastIndex(first, row => row.IsHeading);
        if (start < 0)
        {
            return null;
        }

        TextRow header = rows[start];
        List<TextRow> body = rows[(start + 1)..].FindAll(row => !row.Cells.Any(RowLabels.IsTotal));
        double PercentIn(string cell)
        {
            // No weight has thousands, so any mark is the decimal one.
            NumberForm form = NumberText.Parse(cell.Replace(',', '.'), '.', out double number);
            return form == NumberForm.Percent ? number * 100 : number;
        }

        bool IsWhole(int column)
        {
            bool isPercent = ListValues.SaysPercent(header[column]) || body.Exists(row => row[column].EndsWith('%'));
            return isPercent
                && ListValues.AddsUp(body.Select(row => PercentIn(row[column])).Where(double.IsFinite).Sum(), 100);
        }

        return header.ColumnsOf(CellKind.Text).Where(IsWhole).ToArray() is [int only] ? header[only] : null;
    }
}
