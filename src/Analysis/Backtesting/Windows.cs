namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// Cuts a history into what was known at each rebalance. Nothing here reads a row at or after the rebalance.
/// </summary>
internal sealed class Windows
{
    /// <summary>
    /// The share of a window's rows that an asset may lack, such as holidays. They count as rows without a move.
    /// </summary>
    public const double ToleratedGaps = 0.05;

    private readonly ReturnHistory history;
    private readonly BacktestOptions options;

    public Windows(ReturnHistory history, BacktestOptions options)
    {
        this.history = history;
        this.options = options;
        Benchmark = options.Benchmark is null ? null : history.Assets.Find(options.Benchmark, "Benchmark");
        Columns = [.. Enumerable.Range(0, history.Assets.Count).Where(j => j != Benchmark)];
        Assets = new AssetList(Columns.Select(j => history.Assets[j]));
        int rebalances = ((history.Count - options.Window - 1) / options.Step) + 1;
        Rows = [.. Enumerable.Range(0, rebalances).Select(i => options.Window + (i * options.Step))];
        int gap = Benchmark is int column ? history.ReturnsOf(column).IndexOf(double.NaN) : -1;
        if (gap >= 0)
        {
            throw new InputException(
                $"The benchmark '{options.Benchmark}' has no return in row {history.LabelOf(gap)}. "
                    + "Select dates that it covers, or say how to treat missing values."
            );
        }
    }

    /// <summary>The assets that can ever be held.</summary>
    public AssetList Assets { get; }

    /// <summary>The column of each of <see cref="Assets"/> in the history.</summary>
    public int[] Columns { get; }

    /// <summary>The benchmark's column in the history; null for none.</summary>
    public int? Benchmark { get; }

    /// <summary>The first row held after each rebalance.</summary>
    public int[] Rows { get; }

    /// <summary>
    /// Whether a column has a value on the last row before <paramref name="row"/>, and has had values for a whole
    /// window.
    /// </summary>
    public bool CanHold(int column, int row) =>
        !double.IsNaN(history.ReturnsOf(column)[row - 1]) && Covers(column, row - options.Window, row);

    /// <summary>The scenarios of the fit at a row; null if no asset can be held.</summary>
    public ScenarioSet? Before(int row)
    {
        int[] eligible = Array.FindAll(Columns, j => CanHold(j, row));
        if (eligible.Length == 0)
        {
            return null;
        }

        int start = options.Expanding ? eligible.Max(j => EarliestStart(j, row)) : row - options.Window;
        int[] columns = Benchmark is int benchmark ? [.. eligible, benchmark] : eligible;
        return ScenarioSet.WrapColumns(
            columns.Select(j => history.Assets[j]),
            columns.Select(j => WithGapsAsZero(j, start, row))
        );
    }

    private double[] WithGapsAsZero(int column, int start, int end)
    {
        double[] returns = history.ReturnsOf(column)[start..end].ToArray();
        returns.AsSpan().Replace(double.NaN, 0);
        return returns;
    }

    private bool Covers(int column, int start, int end)
    {
        ReadOnlySpan<double> returns = history.ReturnsOf(column);
        bool isListedByStart = returns[..(start + 1)].ContainsAnyExcept(double.NaN);
        return isListedByStart && returns[start..end].Count(double.NaN) <= ToleratedGaps * (end - start);
    }

    // An expanding window goes back as far as the asset has values, and stops short of a long suspension.
    private int EarliestStart(int column, int row)
    {
        ReadOnlySpan<double> returns = history.ReturnsOf(column);
        int earliest = row - options.Window;
        int gaps = returns[earliest..row].Count(double.NaN);
        for (int start = earliest - 1; start >= 0 && gaps <= ToleratedGaps * (row - start); start--)
        {
            if (double.IsNaN(returns[start]))
            {
                gaps++;
            }
            else
            {
                earliest = start;
            }
        }

        return earliest;
    }
}
