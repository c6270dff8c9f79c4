using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>
/// A case as JSON, with one property to a line. Every number has the shortest digits that read back to the same bits.
/// </summary>
internal static class CaseFile
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter() },
    };

    public static string Write(Case problem)
    {
        IEnumerable<string> lines = JsonSerializer
            .SerializeToElement(StoredCase.Of(problem), Format)
            .EnumerateObject()
            .Select(property => $"  \"{property.Name}\": {property.Value.GetRawText()}");
        return $"{{\n{string.Join(",\n", lines)}\n}}\n";
    }

    public static Case Read(string json) => JsonSerializer.Deserialize<StoredCase>(json, Format)!.ToCase();

    private sealed record StoredCase(
        string Kind,
        StoredMeasure Objective,
        Question Question,
        double Parameter,
        StoredTarget[] Targets,
        StoredLimits Limits,
        StoredOptions Options,
        double[]? Current,
        double CostRate,
        double[]? GivenMeans,
        double? CovarianceError,
        string[] Assets,
        double[]? Probabilities,
        double[]? Benchmark,
        double[][] Returns
    )
    {
        public static StoredCase Of(Case problem) =>
            new(
                problem.Kind,
                StoredMeasure.Of(problem.Objective),
                problem.Question,
                problem.Parameter,
                [.. problem.Targets.Select(target => new StoredTarget(target.Mean, target.IsExact))],
                StoredLimits.Of(problem.Limits),
                StoredOptions.Of(problem.Options),
                problem.Current,
                problem.CostRate,
                problem.GivenMeans,
                problem.CovarianceError,
                [.. problem.Assets],
                problem.Probabilities,
                problem.Benchmark,
                problem.Returns
            );

        public Case ToCase() =>
            new(Kind, new AssetList(Assets), Returns, Probabilities)
            {
                Objective = Objective.ToMeasure(),
                Question = Question,
                Parameter = Parameter,
                Targets = [.. Targets.Select(target => target.ToTarget())],
                Limits = Limits.ToConstraints(),
                Options = Options.ToOptions(),
                Current = Current,
                CostRate = CostRate,
                GivenMeans = GivenMeans,
                CovarianceError = CovarianceError,
                Benchmark = Benchmark,
            };
    }

    // A measure's key leaves out the quantile convention of VaR and the levels of a mix of shortfalls.
    private sealed record StoredMeasure(string Key, QuantileConvention Quantile, StoredLevel[]? Levels)
    {
        public static StoredMeasure Of(RiskMeasure measure) =>
            measure switch
            {
                ValueAtRisk valueAtRisk => new(measure.Key, valueAtRisk.Quantile, null),
                Spectral { Levels.Count: > 0 } mix => new(
                    "spectral",
                    default,
                    [.. mix.Levels.Select(level => new StoredLevel(level.Alpha, level.Weight))]
                ),
                _ => new(measure.Key, default, null),
            };

        public RiskMeasure ToMeasure() =>
            Levels is null
                ? MeasureCatalog.Parse(Key, Quantile)
                : Spectral.Mix(Levels.Select(level => (level.Alpha, level.Weight)));
    }

    private sealed record StoredLevel(double Alpha, double Weight);

    private sealed record StoredTarget(double Mean, bool IsExact)
    {
        public ReturnTarget ToTarget() => IsExact ? ReturnTarget.Exactly(Mean) : ReturnTarget.AtLeast(Mean);
    }

    private sealed record StoredRule(string Name, string[] Assets, double[] Coefficients, double Min, double Max)
    {
        public static StoredRule Of(LinearRule rule) =>
            new(rule.Name, [.. rule.Coefficients.Assets], [.. rule.Coefficients.Values], rule.Min, rule.Max);

        public LinearRule ToRule() => new(Name, new AssetVector(Assets, Coefficients), Min, Max);
    }

    private sealed record StoredRiskLimit(StoredMeasure Measure, double Max);

    private sealed record StoredLimits(
        double MinWeight,
        double MaxWeight,
        double MaxLeverage,
        double MaxTurnover,
        int? MaxAssets,
        double MinHolding,
        StoredRiskLimit[] RiskLimits,
        StoredRule[] Rules
    )
    {
        public static StoredLimits Of(Constraints limits) =>
            new(
                limits.MinWeight,
                limits.MaxWeight,
                limits.MaxLeverage,
                limits.MaxTurnover,
                limits.MaxAssets,
                limits.MinHolding,
                [.. limits.RiskLimits.Select(limit => new StoredRiskLimit(StoredMeasure.Of(limit.Measure), limit.Max))],
                [.. limits.Rules.Select(StoredRule.Of)]
            );

        public Constraints ToConstraints() =>
            new()
            {
                MinWeight = MinWeight,
                MaxWeight = MaxWeight,
                MaxLeverage = MaxLeverage,
                MaxTurnover = MaxTurnover,
                MaxAssets = MaxAssets,
                MinHolding = MinHolding,
                RiskLimits = [.. RiskLimits.Select(limit => new RiskLimit(limit.Measure.ToMeasure(), limit.Max))],
                Rules = [.. Rules.Select(rule => rule.ToRule())],
            };
    }

    // The number of threads is left out: it belongs to the machine, and no answer depends on it.
    private sealed record StoredOptions(bool Exact, bool UseReferenceEngine, TimeSpan TimeLimit, int Seed)
    {
        public static StoredOptions Of(SolveOptions options) =>
            new(options.Exact, options.UseReferenceEngine, options.TimeLimit, options.Seed);

        public SolveOptions ToOptions() =>
            new()
            {
                Exact = Exact,
                UseReferenceEngine = UseReferenceEngine,
                TimeLimit = TimeLimit,
                Seed = Seed,
            };
    }
}
