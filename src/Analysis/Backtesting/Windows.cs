namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// Cuts a history into what was known at each rebalance. Nothing here reads a row at or after the rebalance.
/// </summary>
internal sealed class Windows
{
    public Windows(ReturnHistory history, BacktestOptions options)
    {
        Benchmark = options.Benchmark is { } name ? new BenchmarkRecord(history, name, options) : null;
        Benchmark?.RequireCover();
        IEnumerable<int> columns = Enumerable.Range(0, history.Assets.Count);
        IEnumerable<TradingRecord> all = columns.Select(j => new TradingRecord(history, j, options));
        Records = [.. all.Where(asset => asset.Name != Benchmark?.Trading.Name)];
        Assets = new AssetList(Records.Select(asset => asset.Name));
        int rebalances = ((history.Count - options.Window - 1) / options.Step) + 1;
        Rows = [.. Enumerable.Range(0, rebalances).Select(i => options.Window + (i * options.Step))];
        if (options is { Initial: null, OtherHoldings: null })
        {
            Rows[0] = FirstPurchase(end: rebalances > 1 ? Rows[1] : history.Count);
        }
    }

    /// <summary>The assets that can ever be held.</summary>
    public AssetList Assets { get; }

    /// <summary>When each of <see cref="Assets"/> trades.</summary>
    public TradingRecord[] Records { get; }

    /// <summary>The benchmark; null for none.</summary>
    public BenchmarkRecord? Benchmark { get; }

    /// <summary>The first row held after each rebalance.</summary>
    public int[] Rows { get; }

    public bool IsAnyClosed(int row) => Array.Exists(Records, asset => asset.IsClosed(row));

    /// <summary>Whether there is a benchmark that lacks too much of the window before a row.</summary>
    public bool LacksBenchmark(int row) => Benchmark?.Trading.CanFit(row) == false;

    /// <summary>
    /// The scenarios of the assets that can be bought at a row; null if none can, or the benchmark is lacking.
    /// </summary>
    public ScenarioSet? Before(int row) => Before(row, closed: []);

    /// <summary>The same with some assets that cannot be traded, on the same days.</summary>
    public ScenarioSet? Before(int row, IReadOnlyCollection<string> closed)
    {
        TradingRecord[] fitted = Array.FindAll(Records, asset => asset.CanFit(row));
        HashSet<string> names = [.. fitted.Where(asset => asset.CanBuy(row)).Select(asset => asset.Name)];
        if (names.Count == 0 || LacksBenchmark(row))
        {
            return null;
        }

        names.UnionWith(closed);
        List<TradingRecord> columns = [.. Records.Where(asset => names.Contains(asset.Name))];
        int start = fitted.Max(asset => asset.WindowStart(row));
        if (Benchmark is not null)
        {
            columns.Add(Benchmark.Trading);
            start = Benchmark.StartOfSpan(Math.Max(start, Benchmark.Trading.WindowStart(row)));
        }

        int[] days = SharedDays(fitted, start, row);
        if (days.Length == 0)
        {
            return null;
        }

        return ScenarioSet.WrapColumns(
            columns.Select(asset => asset.Name),
            columns.Select(asset => Compounded(asset.Returns, start, days))
        );
    }

    // The rows on which any benchmark has a value and no asset is on holiday. Where scattered holidays would leave
    // under half of the rows, the half with the fewest.
    private int[] SharedDays(TradingRecord[] assets, int start, int end)
    {
        int[] absent = new int[end - start];
        foreach (Gap holiday in assets.SelectMany(asset => asset.HolidaysIn(start, end)))
        {
            for (int row = Math.Max(holiday.Start, start); row < holiday.End; row++)
            {
                absent[row - start]++;
            }
        }

        int[] rows = [.. Enumerable.Range(start, absent.Length).Where(row => Benchmark?.HasValue(row) ?? true)];
        int median = rows.Select(row => absent[row - start]).Order().ElementAtOrDefault(rows.Length / 2);
        return Array.FindAll(rows, row => absent[row - start] <= median);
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
