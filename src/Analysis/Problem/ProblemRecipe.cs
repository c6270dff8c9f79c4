using PortfolioOpt.Measures.Estimates;

namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// How a history becomes a problem: its estimates, benchmark and mandate. <see cref="ProblemFor"/> applies it to one
/// history, and <see cref="ApplyTo"/> to each window of a backtest, on the window's own assets and rows.
/// </summary>
public sealed record ProblemRecipe
{
    /// <summary>
    /// What may be held. In a backtest, an asset outside the window counts as 0 in every rule, and a purchase from
    /// nothing but cash is free of the limit on turnover.
    /// </summary>
    public Constraints Constraints { get; init; } = Constraints.LongOnly;

    /// <summary>
    /// The cost per unit of turnover, from 0 to below 1. It comes off the mean, spread over
    /// <see cref="HoldingPeriod"/>. A backtest's account pays it in full from the first return after each rebalance.
    /// </summary>
    public double CostRate { get; init; }

    /// <summary>
    /// The rows over which the cost of trading is spread in the mean; null for 1, or in a backtest for its step.
    /// </summary>
    /// <exception cref="InputException">It is below 1.</exception>
    public int? HoldingPeriod
    {
        get;
        init => field = value is int rows ? PortfolioProblem.RequireHoldingPeriod(rows) : null;
    }

    /// <summary>A column that cannot be held, in excess of which risk is measured; null for none.</summary>
    public string? Benchmark { get; init; }

    /// <summary>The age in rows at which a row's probability halves; null for equally likely rows.</summary>
    public double? HalfLifeRows { get; init; }

    /// <summary>
    /// Whether the means are shrunk by <see cref="BayesStein"/>, where <see cref="Means"/> are not given.
    /// </summary>
    public bool ShrinkMeans { get; init; }

    /// <summary>
    /// Whether volatility uses the <see cref="LedoitWolf"/> covariance, where <see cref="Covariance"/> is not
    /// given.
    /// </summary>
    public bool ShrinkCovariance { get; init; }

    /// <summary>Expected returns, the same in every window; null to estimate them.</summary>
    public AssetVector? Means { get; init; }

    /// <summary>A covariance, the same in every window; null to estimate it.</summary>
    public CovarianceMatrix? Covariance { get; init; }

    /// <summary>
    /// How to solve. A backtest fits <c>Threads</c> windows in parallel, each on one thread. Where a window waits
    /// for the one before it and <c>Threads</c> allows every processor, a VaR search uses them all.
    /// </summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>The problem on a history.</summary>
    /// <param name="history">The returns of the assets and of any benchmark, oldest first.</param>
    /// <param name="current">The weights held now, from which turnover and costs count; null for none.</param>
    /// <exception cref="InputException">
    /// The history does not allow an estimate, or the benchmark, means, covariance or weights do not match its assets.
    /// </exception>
    public PortfolioProblem ProblemFor(ScenarioSet history, AssetVector? current = null)
    {
        ArgumentNullException.ThrowIfNull(history);
        return Complete(Estimate(history), current);
    }

    /// <summary>The same walk under this recipe.</summary>
    /// <exception cref="InputException">A rule names an asset that is not among <paramref name="assets"/>.</exception>
    public BacktestOptions ApplyTo(BacktestOptions walk, AssetList assets)
    {
        ArgumentNullException.ThrowIfNull(walk);
        ArgumentNullException.ThrowIfNull(assets);

        // A misspelt name must not pass for an asset that is not listed yet.
        var holdable = new AssetList(assets.Where(asset => asset != Benchmark));
        LinearRule Aligned(LinearRule rule) =>
            new(rule.Name, rule.Coefficients.AlignTo(holdable, rule.Name, missing: 0), rule.Min, rule.Max);
        ProblemRecipe perStep = this with
        {
            Constraints = Constraints with { Rules = [.. Constraints.Rules.Select(Aligned)] },

            // A step below 1 is left for the backtest to refuse.
            HoldingPeriod = HoldingPeriod ?? Math.Max(walk.Step, 1),
        };
        ProblemRecipe onOneThread = perStep with { Options = Options with { Threads = 1 } };
        return walk with
        {
            Problem = onOneThread.ProblemForWindow,
            ThreadedProblem = perStep.ProblemForWindow,
            Threads = Options.Threads,
            CostRate = CostRate,
            Benchmark = Benchmark,
            FollowsHoldings = CostRate > 0 || double.IsFinite(Constraints.MaxTurnover),
        };
    }

    /// <summary>The first step of <see cref="ProblemFor"/>: what is taken from the history.</summary>
    internal ReturnBeliefs Estimate(ScenarioSet history)
    {
        var beliefs = new ReturnBeliefs(history);
        if (HalfLifeRows is double rows)
        {
            beliefs = beliefs.WithHalfLife(rows);
        }

        if (Benchmark is not null)
        {
            beliefs = beliefs.WithBenchmark(Benchmark);
        }

        if (ShrinkMeans && Means is null)
        {
            beliefs = beliefs.WithShrunkMeans();
        }

        if (ShrinkCovariance && Covariance is null)
        {
            beliefs = beliefs.WithShrunkCovariance();
        }

        return beliefs;
    }

    /// <summary>The second step of <see cref="ProblemFor"/>: the user's own forecasts, and the mandate.</summary>
    internal PortfolioProblem Complete(ReturnBeliefs beliefs, AssetVector? current, AssetVector? others = null)
    {
        if (Means is not null)
        {
            beliefs = beliefs.WithMeans(Means);
        }

        if (Covariance is not null)
        {
            beliefs = beliefs.WithCovariance(Covariance);
        }

        return new PortfolioProblem(beliefs)
        {
            Constraints = Constraints,
            Current = current,
            OtherHoldings = others,
            CostRate = CostRate,
            HoldingPeriod = HoldingPeriod ?? 1,
            Options = Options,
        };
    }

    private static LinearRule Restricted(LinearRule rule, AssetList assets) =>
        new(rule.Name, Within(rule.Coefficients, assets), rule.Min, rule.Max);

    // The values of these assets, with 0 for any that has none.
    private static AssetVector Within(AssetVector all, AssetList assets) =>
        new(assets, [.. assets.Select(asset => all.Assets.IndexOf(asset) < 0 ? 0 : all[asset])]);

    // A window may lack some assets of the history, so the recipe is first narrowed to those that it has.
    private PortfolioProblem ProblemForWindow(ScenarioSet window, AssetVector? held)
    {
        ReturnBeliefs beliefs = Estimate(window);
        AssetList assets = beliefs.Assets;
        bool isInvested = held is not null && held.Values.ContainsAnyExcept(0.0);
        Constraints constraints = Constraints with
        {
            Rules = [.. Constraints.Rules.Select(rule => Restricted(rule, assets))],
            MaxTurnover = isInvested ? Constraints.MaxTurnover : double.PositiveInfinity,
        };
        ProblemRecipe narrowed = this with
        {
            Means = Means is null ? null : AssetSubsets.MeansOf(assets, Means),
            Covariance = Covariance is null ? null : AssetSubsets.CovarianceOf(assets, Covariance),
            Constraints = constraints,
            CostRate = held is null ? 0 : CostRate,
        };
        string[] outside = [.. held?.Assets.Where(name => assets.Match(name) < 0) ?? []];
        return outside.Length == 0
            ? narrowed.Complete(beliefs, held)
            : narrowed.Complete(beliefs, Within(held!, assets), Within(held!, new AssetList(outside)));
    }
}
