namespace PortfolioOpt.Data;

/// <summary>
/// Lets a history keep its gaps. They are filled as periods without a move, so that the other steps of reading leave
/// them alone, and are marked again in the returns.
/// </summary>
internal sealed class KeptGaps
{
    private readonly Dictionary<string, bool[]> lacksReturn = new(StringComparer.Ordinal);

    /// <summary>
    /// Fills the gaps. An asset or a row with no value at all is left to <see cref="MissingValues"/>.
    /// </summary>
    public void Bridge(Panel panel, DataKind kind)
    {
        List<PanelColumn> present = panel.Columns.FindAll(column => column.MissingCount < panel.Count);
        bool IsWhole(PanelColumn column) =>
            column.MissingCount == 0 && !(kind == DataKind.Prices && ZeroPrices.IsWorthless(column));
        if (present.TrueForAll(IsWhole))
        {
            return;
        }

        int[] rows = panel.Rows(row => present.Exists(column => column.HasValue(row)));
        foreach (PanelColumn column in present)
        {
            if (kind == DataKind.Prices)
            {
                BridgePrices(column, rows);
            }
            else
            {
                BridgeReturns(column, rows);
            }
        }
    }

    /// <summary>The returns with <paramref name="mark"/> in each gap.</summary>
    public double[][] Mark(IEnumerable<string> assets, double[][] returns, double mark)
    {
        double[] MarkOne(string asset, double[] own)
        {
            if (!lacksReturn.TryGetValue(asset, out bool[]? lacks))
            {
                return own;
            }

            return [.. own.Zip(lacks, (value, isGap) => isGap ? mark : value)];
        }

        return [.. assets.Zip(returns, MarkOne)];
    }

    /// <summary>
    /// The returns for <see cref="DataWarnings"/>: a gap is not quite 0, so that it is not taken for a stale price.
    /// </summary>
    public double[][] ForWarnings(Panel panel, double[][] returns) =>
        Mark(panel.Columns.Select(column => column.Name), returns, double.Epsilon);

    // The first price is carried back to the start, so no return ends on its row either. None follows a price of 0.
    private void BridgePrices(PanelColumn column, int[] rows)
    {
        int first = column.FirstValueRow;
        double[] prices = column.Values;
        int end = ZeroPrices.IsWorthless(column) ? Array.IndexOf(prices, 0.0) : prices.Length;
        lacksReturn[column.Name] = [.. rows.Skip(1).Select(row => !column.HasValue(row) || row == first || row > end)];
        double lastPrice = prices[first];
        foreach (int row in rows)
        {
            lastPrice = double.IsNaN(prices[row]) ? lastPrice : prices[row];
            prices[row] = lastPrice;
        }

        column.Values = prices;
    }

    private void BridgeReturns(PanelColumn column, int[] rows)
    {
        lacksReturn[column.Name] = [.. rows.Select(row => !column.HasValue(row))];
        double[] returns = column.Values;
        foreach (int row in rows)
        {
            returns[row] = double.IsNaN(returns[row]) ? 0 : returns[row];
        }

        column.Values = returns;
    }
}
