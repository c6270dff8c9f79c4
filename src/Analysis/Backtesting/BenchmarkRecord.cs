namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// The benchmark of a walk, which may lack rows. Its next return then spans the gap, so it is only ever set against
/// returns that are compounded over the same rows.
/// </summary>
internal sealed class BenchmarkRecord(ReturnHistory history, string name, BacktestOptions options)
{
    public TradingRecord Trading { get; } = new(history, history.Assets.Find(name, "Benchmark"), options);

    public bool HasValue(int row) => !double.IsNaN(Trading.Returns[row]);

    /// <summary>The first row that the next return from this row on spans.</summary>
    public int StartOfSpan(int row) =>
        Trading.Returns[..row].LastIndexOfAnyExcept(double.NaN) is int before and >= 0 ? before + 1 : row;

    /// <summary>Refuses a benchmark that misses more than a holiday at the start or the end of the history.</summary>
    public void RequireCover()
    {
        int first = Trading.Returns.IndexOfAnyExcept(double.NaN);
        int last = Trading.Returns.LastIndexOfAnyExcept(double.NaN);
        if (first < 0)
        {
            throw new InputException($"The benchmark '{name}' has no returns. Choose another column.");
        }

        // After a holiday at the start, the first price comes late and the first return one row later.
        if (first > Trading.LongestHoliday + 1 || history.Count - 1 - last > Trading.LongestHoliday)
        {
            throw new InputException(
                $"The benchmark '{name}' has returns only from row {history.LabelOf(first)} to "
                    + $"{history.LabelOf(last)}. Select dates that it covers, with --from and --to."
            );
        }
    }

    /// <summary>
    /// A strategy's returns less the benchmark's, row by row. The excess over a gap falls in the row that ends it, and
    /// is 0 until then. A gap that is open at the start or the end of the walk has no known excess.
    /// </summary>
    public double[] ExcessOf(IReadOnlyList<double> returns)
    {
        double[] excess = new double[returns.Count];
        bool startsTogether = HasValue(options.Window - 1);
        double compounded = 0;
        for (int t = 0; t < excess.Length; t++)
        {
            int row = options.Window + t;
            compounded += returns[t] * (1 + compounded);
            if (HasValue(row))
            {
                excess[t] = startsTogether ? compounded - Trading.Returns[row] : 0;
                compounded = 0;
                startsTogether = true;
            }
        }

        return excess;
    }

    /// <summary>Its returns in the rows of the walk, with gaps as in <see cref="ExcessOf"/>.</summary>
    public IEnumerable<double> OwnReturns() =>
        ExcessOf(new double[history.Count - options.Window]).Select(excessOfCash => 0 - excessOfCash);

    /// <summary>What became of the rows without a value, if there are any.</summary>
    public IEnumerable<string> Notes()
    {
        int missing = Trading.Returns.Count(double.NaN);
        if (missing == 0)
        {
            yield break;
        }

        yield return Invariant($"The benchmark '{name}' has no value in {missing} of {history.Count} rows. ")
            + "Its next return is taken to span the gap, and is set against returns compounded over the same rows. "
            + "Until then the realised excess is 0, so long gaps make the realised risks and the ratios rough.";
        if (!HasValue(options.Window - 1) || !HasValue(history.Count - 1))
        {
            yield return "The walk starts or ends in a gap of the benchmark. The excess over that gap is not known, "
                + "and counts as 0, as does the benchmark's own return.";
        }
    }
}
