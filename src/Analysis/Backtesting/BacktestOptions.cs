namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>States the problem of one rebalance. It may be called on several threads at once.</summary>
/// <param name="window">
/// The rows before the rebalance, for the assets that can be held then and any benchmark. Rows on which an exchange was
/// closed are compounded into the next.
/// </param>
/// <param name="held">
/// The drifted weights of those assets, all 0 when only cash is held; null unless
/// <see cref="BacktestOptions.FollowsHoldings"/>. At the first rebalance they are followed by any
/// <see cref="BacktestOptions.OtherHoldings"/>.
/// </param>
public delegate PortfolioProblem WindowProblem(ScenarioSet window, AssetVector? held);

/// <summary>How to walk forward.</summary>
/// <param name="Window">
/// The number of rows that each fit sees, 2 or more; for an expanding window, the least number.
/// </param>
/// <param name="Step">The number of rows from one rebalance to the next.</param>
public sealed record BacktestOptions(int Window, int Step)
{
    /// <summary>
    /// Whether a fit sees all earlier rows that its assets share, and not only the last <see cref="Window"/>.
    /// </summary>
    public bool Expanding { get; init; }

    /// <summary>
    /// The mandate and the estimates; long only on the window as it is by default. <see cref="ProblemRecipe"/> gives
    /// the usual ones.
    /// </summary>
    public WindowProblem Problem
    {
        get;
        init
        {
            field = value;
            ThreadedProblem = null;
        }
    } = (window, _) => new PortfolioProblem(window);

    /// <summary>
    /// Whether <see cref="Problem"/> needs the drifted weights, as a limit on turnover does. Each window then waits
    /// for the one before it, and only the strategies run side by side.
    /// </summary>
    public bool FollowsHoldings { get; init; }

    /// <summary>
    /// The cost per unit of turnover, from 0 to below 1. It comes off the first return after each rebalance.
    /// </summary>
    public double CostRate { get; init; }

    /// <summary>The weights held before the first rebalance, joined by name; null for cash.</summary>
    public AssetVector? Initial { get; init; }

    /// <summary>
    /// Weights held beside <see cref="Initial"/> in assets that cannot be held in the walk; null for none. The first
    /// rebalance sells them in full, which counts in its turnover and costs.
    /// </summary>
    public AssetVector? OtherHoldings { get; init; }

    /// <summary>
    /// A column that cannot be held, in excess of which risk is measured; null for none. <see cref="Problem"/> must use
    /// the same one.
    /// </summary>
    public string? Benchmark { get; init; }

    /// <summary>
    /// The rows in a year, by which gaps are judged; null for 260. A gap of up to two weeks is a holiday, and a holding
    /// with no value for over a year is paid out at its last price.
    /// </summary>
    public int? PeriodsPerYear { get; init; }

    /// <summary>The most fits that run at once; every processor by default. No result depends on it.</summary>
    public int Threads
    {
        get;
        init => field = Jobs.RequireThreads(value);
    } = Environment.ProcessorCount;

    /// <summary>
    /// <see cref="Problem"/> with every processor, for a search in a window that waits for the one before it. The other
    /// strategies are soon through, and would leave the processors idle. Null where there is no such form.
    /// </summary>
    internal WindowProblem? ThreadedProblem { get; init; }
}
