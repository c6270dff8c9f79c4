namespace PortfolioOpt.Measures.Estimates;

/// <summary>
/// What is believed about the returns of some assets, per period: scenarios, means and covariance, and where each came
/// from. Immutable; each <c>With</c> method returns other beliefs.
/// </summary>
/// <remarks>
/// Targets and a portfolio's mean read <see cref="Means"/>. Volatility reads <see cref="Covariance"/> where there is
/// one. Every other measure reads <see cref="Scenarios"/>, in excess of any <see cref="Benchmark"/>.
/// </remarks>
public sealed class ReturnBeliefs
{
    private readonly BenchmarkedScenarios? scenarios;

    // Each is null while it follows from the scenarios.
    private readonly Sourced<AssetVector>? means;
    private readonly Sourced<CovarianceMatrix>? covariance;

    /// <summary>Beliefs that take everything from scenarios, such as a history of returns.</summary>
    public ReturnBeliefs(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        this.scenarios = new BenchmarkedScenarios(scenarios, benchmark: null, EstimateSource.Scenarios);
    }

    /// <summary>Forecasts alone, joined by name. They give no measure but <see cref="Volatility"/>.</summary>
    /// <exception cref="InputException">The two do not name the same assets.</exception>
    public ReturnBeliefs(AssetVector means, CovarianceMatrix covariance)
    {
        ArgumentNullException.ThrowIfNull(means);
        ArgumentNullException.ThrowIfNull(covariance);
        this.means = new(means, EstimateSource.Given);
        this.covariance = new(covariance.AlignTo(means.Assets, "Covariance"), EstimateSource.Given);
    }

    private ReturnBeliefs(
        BenchmarkedScenarios? scenarios,
        Sourced<AssetVector>? means,
        Sourced<CovarianceMatrix>? covariance
    )
    {
        this.scenarios = scenarios;
        this.means = means;
        this.covariance = covariance;
    }

    /// <summary>The assets that can be held, in the order of the scenarios, the means and the covariance.</summary>
    public AssetList Assets => Means.Assets;

    /// <summary>The assets' own returns, without the benchmark's column; null for forecasts alone.</summary>
    public ScenarioSet? Scenarios => scenarios?.Own;

    /// <summary>The expected returns: those of the scenarios, unless they were given or shrunk.</summary>
    public AssetVector Means => means?.Value ?? scenarios!.Own.Means;

    /// <summary>A given or shrunk covariance; null where volatility is measured on the scenarios.</summary>
    public CovarianceMatrix? Covariance => covariance?.Value;

    /// <summary>The column in excess of which risk is measured; null for none.</summary>
    public string? Benchmark => scenarios?.Benchmark;

    /// <summary>Where <see cref="Scenarios"/> came from; null for forecasts alone.</summary>
    public EstimateSource? ScenariosSource => scenarios?.Source;

    /// <summary>Where <see cref="Means"/> came from.</summary>
    public EstimateSource MeansSource => means?.Source ?? scenarios!.Source;

    /// <summary>
    /// Where volatility comes from: the source of <see cref="Covariance"/>, or else of the scenarios.
    /// </summary>
    public EstimateSource CovarianceSource => covariance?.Source ?? scenarios!.Source;

    /// <summary>
    /// The scenarios on which risk is measured, in excess of any benchmark; null for forecasts alone.
    /// </summary>
    internal ScenarioSet? RiskScenarios => scenarios?.Excess;

    /// <summary>Whether volatility is defined, as it is not for a sample of one scenario.</summary>
    internal bool HasVolatility => Covariance is not null || Scenarios is not { IsSample: true, Count: 1 };

    /// <summary>
    /// Weights the scenarios by age, with <see cref="HalfLife"/>. Means or a covariance that were given or shrunk
    /// before stay as they are.
    /// </summary>
    /// <param name="rows">The age in rows at which a row's probability halves.</param>
    /// <exception cref="InputException">
    /// There are no scenarios, they already have probabilities, or the half-life is too short.
    /// </exception>
    public ReturnBeliefs WithHalfLife(double rows)
    {
        ScenarioSet weighted = HalfLife.Weigh(ScenariosNeededBy("A half-life").All, rows);
        return new(
            new BenchmarkedScenarios(weighted, Benchmark, new EstimateSource("weighted", rows)),
            means,
            covariance
        );
    }

    /// <summary>
    /// Makes one column the benchmark, which cannot be held. Risk is then measured on returns in excess of it, and
    /// volatility is the tracking error. Means stay those of the returns themselves. A problem with both a benchmark
    /// and a <see cref="Covariance"/> is refused when it is solved or its volatility is asked for.
    /// </summary>
    /// <exception cref="InputException">
    /// No column has that name, it is the only one, there are no scenarios, or there is a benchmark already.
    /// </exception>
    public ReturnBeliefs WithBenchmark(string column)
    {
        ArgumentNullException.ThrowIfNull(column);
        if (Benchmark is not null)
        {
            throw new InputException($"Risk is already measured in excess of '{Benchmark}'. Give one benchmark.");
        }

        BenchmarkedScenarios before = ScenariosNeededBy("A benchmark");
        var after = new BenchmarkedScenarios(before.All, column, before.Source);
        AssetList assets = after.Own.Assets;
        return new(
            after,
            means?.Map(all => AssetSubsets.MeansOf(assets, all)),
            covariance?.Map(all => AssetSubsets.CovarianceOf(assets, all))
        );
    }

    /// <summary>Replaces the means by your own, joined by name. The scenarios, and so every measure, stay.</summary>
    /// <exception cref="InputException">The means do not name exactly the <see cref="Assets"/>.</exception>
    public ReturnBeliefs WithMeans(AssetVector means) => WithMeans(means, EstimateSource.Given);

    /// <summary>Replaces the covariance by your own, joined by name. Only volatility reads it.</summary>
    /// <exception cref="InputException">The covariance does not name exactly the <see cref="Assets"/>.</exception>
    public ReturnBeliefs WithCovariance(CovarianceMatrix covariance) =>
        WithCovariance(covariance, EstimateSource.Given);

    /// <summary>Replaces the means by the <see cref="BayesStein"/> estimate from the scenarios.</summary>
    /// <exception cref="InputException">There are too few scenarios, or no asset's return varies.</exception>
    public ReturnBeliefs WithShrunkMeans()
    {
        Shrunk<AssetVector> shrunk = BayesStein.Shrink(ScenariosNeededBy("Shrinkage").Own);
        return WithMeans(shrunk.Estimate, new EstimateSource("bayes-stein", shrunk.Intensity, shrunk.Notices));
    }

    /// <summary>Replaces the covariance by the <see cref="LedoitWolf"/> estimate from the scenarios.</summary>
    /// <exception cref="InputException">
    /// There are too few scenarios, or the returns are too large to square.
    /// </exception>
    public ReturnBeliefs WithShrunkCovariance()
    {
        Shrunk<CovarianceMatrix> shrunk = LedoitWolf.Shrink(ScenariosNeededBy("Shrinkage").Own);
        return WithCovariance(shrunk.Estimate, new EstimateSource("ledoit-wolf", shrunk.Intensity, shrunk.Notices));
    }

    internal ReturnBeliefs WithMeans(AssetVector means, EstimateSource source)
    {
        ArgumentNullException.ThrowIfNull(means);
        return new(scenarios, new(means.AlignTo(Assets, "Means"), source), covariance);
    }

    internal ReturnBeliefs WithCovariance(CovarianceMatrix covariance, EstimateSource source)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        return new(scenarios, means, new(covariance.AlignTo(Assets, "Covariance"), source));
    }

    /// <summary>The covariance that a measure reads; null where it reads <see cref="ScenariosFor"/>.</summary>
    /// <exception cref="InputException">Volatility would read a covariance, and there is a benchmark.</exception>
    internal CovarianceMatrix? CovarianceFor(RiskMeasure measure)
    {
        if (measure is not Volatility)
        {
            return null;
        }

        RefuseCovarianceWithBenchmark();
        return Covariance;
    }

    /// <summary>A covariance of the assets' own returns says nothing of their tracking error.</summary>
    internal void RefuseCovarianceWithBenchmark()
    {
        if (Benchmark is not null && Covariance is not null)
        {
            throw new InputException(
                "A benchmark and a given covariance cannot be combined, "
                    + "as risk is then measured on excess returns. Leave one out."
            );
        }
    }

    /// <exception cref="InputException">There are forecasts alone.</exception>
    internal ScenarioSet ScenariosFor(RiskMeasure measure) => RiskScenarios ?? throw NoScenarios(measure.Title);

    /// <summary>The risk of a portfolio whose weights are joined by name.</summary>
    internal double RiskOf(RiskMeasure measure, AssetVector weights) =>
        CovarianceFor(measure) is { } matrix
            ? matrix.VolatilityOf(weights.AlignTo(Assets, "Weights", missing: 0).Values)
            : measure.Evaluate(ScenariosFor(measure).OutcomesOf(weights));

    /// <summary>The risk of holding one asset alone.</summary>
    internal double RiskOf(RiskMeasure measure, int asset) =>
        CovarianceFor(measure) is { } matrix
            ? Math.Sqrt(matrix[asset, asset])
            : measure.Evaluate(ScenariosFor(measure).OutcomesOf(asset));

    private static InputException NoScenarios(string subject) =>
        new(
            $"{subject} needs scenarios, and means with a covariance only give volatility. "
                + "Give a history of prices or returns."
        );

    private BenchmarkedScenarios ScenariosNeededBy(string subject) => scenarios ?? throw NoScenarios(subject);

    private sealed record Sourced<T>(T Value, EstimateSource Source)
    {
        public Sourced<T> Map(Func<T, T> change) => new(change(Value), Source);
    }
}
