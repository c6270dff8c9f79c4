namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// Cuts a history into what was known at each rebalance. Nothing here reads a row at or after the rebalance.
/// </summary>
internal sealed class Windows
{
    private readonly TradingRecord? benchmark;

    public Windows(ReturnHistory history, BacktestOptions options)
    {
        Benchmark = options.Benchmark is null ? null : history.Assets.Find(options.Benchmark, "Benchmark");
        benchmark = Benchmark is int column ? new TradingRecord(history, column, options) : null;
        IEnumerable<int> columns = Enumerable.Range(0, history.Assets.Count).Where(j => j != Benchmark);
        Records = [.. columns.Select(j => new TradingRecord(history, j, options))];
        Assets = new AssetList(Records.Select(asset => asset.Name));
        int rebalances = ((history.Count - options.Window - 1) / options.Step) + 1;
        Rows = [.. Enumerable.Range(0, rebalances).Select(i => options.Window + (i * options.Step))];
        if (options.Initial is null)
        {
            Rows[0] = FirstPurchase(end: rebalances > 1 ? Rows[1] : history.Count);
        }

        if (benchmark?.Returns.IndexOf(double.NaN) is int gap and >= 0)
        {
            throw new InputException(
                $"The benchmark '{options.Benchmark}' has no return in row {history.LabelOf(gap)}. "
                    + "Select dates that it covers, or say how to treat missing values."
            );
        }
    }

    /// <summary>The assets that can ever be held.</summary>
    public AssetList Assets { get; }

    /// <summary>When each of <see cref="Assets"/> trades.</summary>
    public TradingRecord[] Records { get; }

    /// <summary>The benchmark's column in the history; null for none.</summary>
    public int? Benchmark { get; }

    /// <summary>The first row held after each rebalance.</summary>
    public int[] Rows { get; }

    public bool IsAnyClosed(int row) => Array.Exists(Records, asset => asset.IsClosed(row));

    /// <summary>The scenarios of the assets that can be bought at a row; null if none can.</summary>
    public ScenarioSet? Before(int row) => Before(row, closed: []);

    /// <summary>The same with some assets that cannot be traded, on the same days.</summary>
    public ScenarioSet? Before(int row, IReadOnlyCollection<string> closed)
    {
        TradingRecord[] fitted = Array.FindAll(Records, asset => asset.CanFit(row));
        HashSet<string> names = [.. fitted.Where(asset => asset.CanBuy(row)).Select(asset => asset.Name)];
        if (names.Count == 0)
        {
            return null;
        }

        names.UnionWith(closed);
        List<TradingRecord> columns = [.. Records.Where(asset => names.Contains(asset.Name))];
        if (benchmark is not null)
        {
            columns.Add(benchmark);
        }

        int start = fitted.Max(asset => asset.WindowStart(row));
        int[] days = SharedDays(fitted, start, row);
        return ScenarioSet.WrapColumns(
            columns.Select(asset => asset.Name),
            columns.Select(asset => Compounded(asset.Returns, start, days))
        );
    }

    // The rows on which no asset is on holiday. Where scattered gaps would leave under half of the rows, the half with
    // the fewest gaps.
    private static int[] SharedDays(TradingRecord[] assets, int start, int end)
    {
        int[] absent = new int[end - start];
        foreach (Gap holiday in assets.SelectMany(asset => asset.HolidaysIn(start, end)))
        {
            for (int row = Math.Max(holiday.Start, start); row < holiday.End; row++)
            {
                absent[row - start]++;
            }
        }

        int median = absent.Order().ElementAt(absent.Length / 2);
        return [.. Enumerable.Range(start, absent.Length).Where(row => absent[row - start] <= median)];
    }

    // The return from each of the days to the next. A row without a value is one without a move.
    private static double[] Compounded(ReadOnlySpan<double> returns, int start, int[] days)
    {
        double[] totals = new double[days.Length];
        int day = 0;
        for (int row = start; day < days.Length; row++)
        {
            if (!double.IsNaN(returns[row]))
            {
                totals[day] += returns[row] * (1 + totals[day]);
            }

            day += row == days[day] ? 1 : 0;
        }

        return totals;
    }

    // Cash waits for an exchange to reopen, or its stocks would be missing from the whole first period.
    private int FirstPurchase(int end)
    {
        int row = Rows[0];
        int latest = Math.Min(end - 1, row + Records[0].LongestHoliday);
        while (row < latest && Array.Exists(Records, asset => asset.IsOnHoliday(row)))
        {
            row++;
        }

        return row;
    }
}
