using PortfolioOpt.Measures.Estimates;

namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// A mandate and estimators for all the assets of a history, applied to each window's own assets and rows.
/// </summary>
public sealed record ProblemRecipe
{
    /// <summary>
    /// What may be held. An asset outside the window counts as 0 in every rule. A purchase from nothing but cash is
    /// free of the limit on turnover.
    /// </summary>
    public Constraints Constraints { get; init; } = Constraints.LongOnly;

    /// <inheritdoc cref="BacktestOptions.CostRate"/>
    public double CostRate { get; init; }

    /// <summary>A column that cannot be held, in excess of which risk is measured; null for none.</summary>
    public string? Benchmark { get; init; }

    /// <summary>The age in rows at which a row's probability halves; null for equally likely rows.</summary>
    public double? HalfLifeRows { get; init; }

    /// <summary>
    /// Whether each window's means are shrunk by <see cref="BayesStein"/>, where <see cref="Means"/> are not given.
    /// </summary>
    public bool ShrinkMeans { get; init; }

    /// <summary>
    /// Whether volatility uses each window's <see cref="LedoitWolf"/> covariance, where <see cref="Covariance"/> is not
    /// given.
    /// </summary>
    public bool ShrinkCovariance { get; init; }

    /// <summary>Expected returns for every window; null to estimate them.</summary>
    public AssetVector? Means { get; init; }

    /// <summary>A covariance for every window; null to estimate it.</summary>
    public CovarianceMatrix? Covariance { get; init; }

    /// <summary>How to solve. Its threads go to the windows, and each fit takes one.</summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>The same walk under this recipe.</summary>
    /// <exception cref="InputException">A rule names an asset that is not among <paramref name="assets"/>.</exception>
    public BacktestOptions ApplyTo(BacktestOptions walk, AssetList assets)
    {
        ArgumentNullException.ThrowIfNull(walk);
        ArgumentNullException.ThrowIfNull(assets);

        // A misspelt name must not pass for an asset that is not listed yet.
        var holdable = new AssetList(assets.Where(asset => asset != Benchmark));
        foreach (LinearRule rule in Constraints.Rules)
        {
            rule.Coefficients.AlignTo(holdable, rule.Name, missing: 0);
        }

        return walk with
        {
            Problem = For,
            Threads = Options.Threads,
            CostRate = CostRate,
            Benchmark = Benchmark,
            FollowsHoldings = CostRate > 0 || double.IsFinite(Constraints.MaxTurnover),
        };
    }

    private static AssetVector Within(AssetList assets, AssetVector all) =>
        new(assets, [.. assets.Select(asset => all.Assets.IndexOf(asset) is int j and >= 0 ? all.Values[j] : 0)]);

    private static CovarianceMatrix Within(AssetList assets, CovarianceMatrix all)
    {
        int[] at = [.. assets.Select(asset => all.Assets.Find(asset, "Covariance"))];
        double[,] part = new double[at.Length, at.Length];
        for (int i = 0; i < at.Length; i++)
        {
            for (int j = 0; j < at.Length; j++)
            {
                part[i, j] = all[at[i], at[j]];
            }
        }

        return new CovarianceMatrix(assets, part);
    }

    private PortfolioProblem For(ScenarioSet window, AssetVector? held)
    {
        ScenarioSet scenarios = HalfLifeRows is double rows ? HalfLife.Weigh(window, rows) : window;
        ScenarioSet own = Benchmark is null ? scenarios : WithoutBenchmark(scenarios);
        AssetList assets = own.Assets;
        AssetVector means =
            Means is not null
                ? new(assets, [.. assets.Select(asset => Means.Values[Means.Assets.Find(asset, "Means")])])
            : ShrinkMeans ? BayesStein.Shrink(own).Estimate
            : own.Means;
        CovarianceMatrix? covariance =
            Covariance is not null ? Within(assets, Covariance)
            : ShrinkCovariance ? LedoitWolf.Shrink(own).Estimate
            : null;
        Constraints limits = Constraints with
        {
            Rules =
            [
                .. Constraints.Rules.Select(rule => new LinearRule(
                    rule.Name,
                    Within(assets, rule.Coefficients),
                    rule.Min,
                    rule.Max
                )),
            ],
            MaxTurnover =
                held is not null && held.Values.ContainsAnyExcept(0.0)
                    ? Constraints.MaxTurnover
                    : double.PositiveInfinity,
        };
        SolveOptions solving = Options with { Threads = 1 };
        double cost = held is null ? 0 : CostRate;
        return Benchmark is null
            ? new(scenarios)
            {
                Means = means,
                Covariance = covariance,
                Constraints = limits,
                Current = held,
                CostRate = cost,
                Options = solving,
            }
            : new(scenarios, Benchmark)
            {
                Means = means,
                Covariance = covariance,
                Constraints = limits,
                Current = held,
                CostRate = cost,
                Options = solving,
            };
    }

    private ScenarioSet WithoutBenchmark(ScenarioSet scenarios)
    {
        int[] others = [.. Enumerable.Range(0, scenarios.Assets.Count).Where(j => scenarios.Assets[j] != Benchmark)];
        return ScenarioSet.WrapColumns(
            others.Select(j => scenarios.Assets[j]),
            others.Select(j => scenarios.ReturnsOf(j).ToArray()),
            scenarios.Probabilities
        );
    }
}
