namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// Strategies walked forward through a history, each fitted only to earlier rows. The result is the same for any number
/// of threads.
/// </summary>
public sealed class Backtest
{
    private Backtest(
        ReturnHistory history,
        Windows windows,
        IReadOnlyList<RiskMeasure> measures,
        BacktestOptions options,
        StrategyRecord[] records,
        Performance? benchmark
    )
    {
        History = history;
        Assets = windows.Assets;
        Measures = measures;
        Options = options;
        Records = records;
        Benchmark = benchmark;
        Notes = [.. BacktestNotes.Of(this, windows)];
    }

    /// <summary>The returns that were walked through.</summary>
    public ReturnHistory History { get; }

    /// <summary>The assets of every rebalance's weights: those of the history, without a benchmark.</summary>
    public AssetList Assets { get; }

    /// <summary>The measures that are predicted and realised.</summary>
    public IReadOnlyList<RiskMeasure> Measures { get; }

    /// <summary>How the walk was made.</summary>
    public BacktestOptions Options { get; }

    /// <summary>The index of the first return held, from 0.</summary>
    public int FirstRow => Options.Window;

    /// <summary>A record per strategy, in the order given.</summary>
    public IReadOnlyList<StrategyRecord> Records { get; }

    /// <summary>
    /// How the benchmark fared on the same rows, without costs; null for none. A row in which it has no value counts as
    /// 0, and its move falls in the row that ends the gap.
    /// </summary>
    public Performance? Benchmark { get; }

    /// <summary>
    /// What a reader should know: assets that join or leave, windows without an answer, and the reason for each missing
    /// figure.
    /// </summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Walks forward. The last holding period is shorter where the step does not divide the rows.</summary>
    /// <param name="history">Simple returns as fractions.</param>
    /// <param name="strategies">
    /// One or more. Add <see cref="Strategy.EqualWeights"/> and <see cref="Strategy.InverseVolatility"/> as yardsticks.
    /// <see cref="Strategy.Of"/> takes any <see cref="IAllocator"/>.
    /// </param>
    /// <param name="measures">The measures to predict and realise for every strategy.</param>
    /// <param name="options">The window, the step and the problem.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the walk with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">
    /// The history is too short, a setting is out of range, the problem cannot serve an objective, or an allocator's
    /// weights are not finite, name an unknown asset or do not sum to 1.
    /// </exception>
    public static Backtest Run(
        ReturnHistory history,
        IReadOnlyList<Strategy> strategies,
        IReadOnlyList<RiskMeasure> measures,
        BacktestOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(history);
        ArgumentNullException.ThrowIfNull(strategies);
        ArgumentNullException.ThrowIfNull(measures);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfZero(strategies.Count);
        Check(history, options);
        var windows = new Windows(history, options);
        if (!windows.Rows.Any(row => windows.Records.Any(asset => asset.CanBuy(row))))
        {
            throw new InputException(
                Invariant($"No asset has values for {options.Window} rows before any rebalance. Give a shorter window.")
            );
        }

        if (windows.Rows.All(row => windows.Before(row) is null))
        {
            throw new InputException(
                $"The benchmark '{options.Benchmark}' lacks too many values in every window. "
                    + "Choose a --frequency at which it has them, or say with --missing how to treat them."
            );
        }

        Account[] accounts = new Walk(history, windows, measures, options, cancellationToken).Run(strategies, progress);
        var calendar = new WalkCalendar(history, options.Window);
        StrategyRecord Record(Strategy strategy, Account account) =>
            new(strategy, account, measures, windows.Benchmark, calendar);
        Performance? benchmark = windows.Benchmark is { } index ? new(index.OwnReturns(), calendar) : null;
        return new(history, windows, [.. measures], options, [.. strategies.Zip(accounts, Record)], benchmark);
    }

    private static void Check(ReturnHistory history, BacktestOptions options)
    {
        if (options.Window < 2)
        {
            throw new InputException(Invariant($"The window is {options.Window}. Give 2 rows or more."));
        }

        if (options.Step < 1)
        {
            throw new InputException(Invariant($"The step is {options.Step}. Give 1 row or more."));
        }

        if (options.CostRate is not (>= 0 and < 1))
        {
            throw new InputException(
                Invariant($"The cost rate is {options.CostRate}. Give a fraction from 0 to below 1.")
            );
        }

        if (options.PeriodsPerYear < 1)
        {
            throw new InputException(Invariant($"A year has {options.PeriodsPerYear} periods. Give 1 or more."));
        }

        if (history.Count <= options.Window)
        {
            throw new InputException(
                Invariant($"A window of {options.Window} rows needs at least {options.Window + 1L} returns, ")
                    + Invariant($"and there are {history.Count}. Give a shorter window or a longer history.")
            );
        }
    }
}
