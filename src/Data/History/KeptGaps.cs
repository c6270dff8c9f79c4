namespace PortfolioOpt.Data;

/// <summary>Takes missing values through the pipeline as rows without a move, and remembers where they were.</summary>
internal sealed class KeptGaps
{
    private readonly Dictionary<string, bool[]> lacksReturn = new(StringComparer.Ordinal);

    /// <summary>
    /// Fills the gaps. An asset or a row with no value at all is left to <see cref="MissingValues"/>.
    /// </summary>
    public void Bridge(Panel panel, DataKind kind)
    {
        List<PanelColumn> present = panel.Columns.FindAll(column => column.MissingCount < panel.Count);
        if (present.TrueForAll(column => column.MissingCount == 0))
        {
            return;
        }

        int[] rows = panel.Rows(row => present.Exists(column => !double.IsNaN(column.Values[row])));
        foreach (PanelColumn column in present)
        {
            double[] values = column.Values;
            int first = Array.FindIndex(values, value => !double.IsNaN(value));
            bool arePrices = kind == DataKind.Prices;
            lacksReturn[column.Name] =
            [
                .. rows.Skip(arePrices ? 1 : 0).Select(row => double.IsNaN(values[row]) || (arePrices && row == first)),
            ];
            double last = values[first];
            foreach (int row in rows)
            {
                values[row] = last =
                    !double.IsNaN(values[row]) ? values[row]
                    : arePrices ? last
                    : 0;
            }

            column.Values = values;
        }
    }

    /// <summary>The returns with <paramref name="mark"/> in each gap.</summary>
    public double[][] Mark(IEnumerable<string> assets, double[][] returns, double mark) =>
        [
            .. assets.Zip(returns, (asset, own) =>
                lacksReturn.TryGetValue(asset, out bool[]? lacks)
                    ? [.. own.Zip(lacks, (value, isGap) => isGap ? mark : value)]
                    : own
            ),
        ];

    /// <summary>
    /// The returns for <see cref="Suspects"/>: a gap is not quite 0, so that it is not taken for a stale price.
    /// </summary>
    public double[][] ForSuspects(Panel panel, double[][] returns) =>
        Mark(panel.Columns.Select(column => column.Name), returns, double.Epsilon);
}
