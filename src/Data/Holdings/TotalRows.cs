namespace PortfolioOpt.Data;

/// <summary>
/// Takes totals and subtotals out of a list of holdings. Total is also a company, and a part of the names of funds, so
/// where the label leaves a doubt the row must add up too.
/// </summary>
internal static class TotalRows
{
    public static HoldingList Remove(HoldingList list)
    {
        List<HoldingRow> rows = list.Rows;
        bool isWhole =
            list.Kind == AmountKind.Weight && (ListValues.AddsUp(list.Sum, 1) || ListValues.AddsUp(list.Sum, 100));
        bool[] mayBeTotal = [.. rows.Select(row => MayBeTotal(row, list))];
        bool[] addsUp = [.. rows.Select((_, i) => mayBeTotal[i] && AddsUp(rows, mayBeTotal, i))];
        // Weights that make up the whole with a row have no room for it as a total, unless it says so and adds up.
        bool IsTotal(int i) =>
            isWhole
                ? addsUp[i] && (IsSurelyTotal(rows[i]) || rows[i].Name.Length == 0)
                : addsUp[i] || IsSurelyTotal(rows[i]);

        int[] totals = [.. Enumerable.Range(0, rows.Count).Where(IsTotal)];
        bool isUnmet = list.Kind != AmountKind.Shares && totals is [.., int last] && !addsUp[last];
        IEnumerable<(int Line, string Text)> removed = totals.Select(i => (rows[i].Line, LabelOf(rows[i])));
        return list with
        {
            Rows = [.. rows.Where((_, i) => !IsTotal(i))],
            LeftOut = [.. list.LeftOut.Concat(removed).OrderBy(row => row.Line)],
            UnmetTotal = isUnmet ? rows[totals[^1]] : null,
        };
    }

    private static string LabelOf(HoldingRow total) => total.Name.Length > 0 ? total.Name : "total";

    private static bool IsSurelyTotal(HoldingRow row) =>
        row.Asset < 0
        && (RowLabels.IsTotal(row.Name) || (RowLabels.MayBeTotal(row.Name) && row.LacksQuantity && !row.IsCash));

    private static bool MayBeTotal(HoldingRow row, HoldingList list)
    {
        if (row.Asset >= 0)
        {
            return RowLabels.IsTotal(row.Name) && ReferenceEquals(row, list.Rows[^1]) && list.Rows.Count > 2;
        }

        bool headsSection = row.LacksQuantity && !row.IsCash;
        return row.Name.Length == 0 || headsSection || RowLabels.MayBeTotal(row.Name) || RowLabels.IsTotal(row.Name);
    }

    // Whether a row is the sum of the holdings before it or after it, as far as the end of some section.
    private static bool AddsUp(List<HoldingRow> rows, bool[] mayBeTotal, int total)
    {
        bool AddsUpTowards(int step)
        {
            double sum = 0;
            for (int i = total + step; i >= 0 && i < rows.Count; i += step)
            {
                sum += mayBeTotal[i] ? 0 : rows[i].Amount;
                int next = i + step;
                bool endsList = next < 0 || next == rows.Count;
                bool endsSection =
                    endsList
                    || mayBeTotal[next]
                    || rows[next].IsCash != rows[i].IsCash
                    || Math.Abs(rows[next].Line - rows[i].Line) > 1;
                if (endsSection && ListValues.AddsUp(rows[total].Amount, sum))
                {
                    return true;
                }
            }

            return false;
        }

        return AddsUpTowards(-1) || AddsUpTowards(1);
    }
}
