using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

internal enum Question
{
    LeastRisk,
    Targets,
    Frontier,
    Corners,
    MostReturn,
    BestRatio,
    Utility,
}

/// <summary>
/// One problem and one question, as plain data from which the library's objects are built anew for each solve.
/// </summary>
/// <param name="Kind">The name of the shape of the returns.</param>
/// <param name="Assets">The assets.</param>
/// <param name="Returns">A column of scenarios for each asset.</param>
/// <param name="Probabilities">Null where the scenarios are equally likely.</param>
internal sealed record Case(string Kind, AssetList Assets, double[][] Returns, double[]? Probabilities)
{
    private const string BenchmarkName = "Index";

    public double[]? Benchmark { get; init; }

    /// <summary>Forecasts in place of the scenarios' means.</summary>
    public double[]? GivenMeans { get; init; }

    /// <summary>
    /// If set, the library gets only means and a covariance. The entries on one side of its diagonal are off by this
    /// share of the largest variance.
    /// </summary>
    public double? CovarianceError { get; init; }

    public double[]? Current { get; init; }

    public double CostRate { get; init; }

    public Constraints Limits { get; init; } = Constraints.LongOnly;

    public SolveOptions Options { get; init; } = new();

    public RiskMeasure Objective { get; init; } = new Volatility();

    public Question Question { get; init; }

    public IReadOnlyList<ReturnTarget> Targets { get; init; } = [];

    /// <summary>The number of points, the largest risk, the risk-free rate or the risk aversion.</summary>
    public double Parameter { get; init; }

    public int AssetCount => Assets.Count;

    public int ScenarioCount => Returns[0].Length;

    public bool LimitsHoldings => Limits.MaxAssets is not null || Limits.MinHolding > 0;

    public bool LimitsRisk => Limits.RiskLimits.Count > 0;

    public bool IsConvex => Objective is not ValueAtRisk && !LimitsHoldings;

    /// <summary>Whether the objective is one whose corners the manual offers.</summary>
    public bool HasCorners =>
        Objective is Volatility or ExpectedShortfall or WorstCase or MeanAbsoluteDeviation or LowerPartialMoment;

    /// <summary>Whether the question is for the corners of a piecewise linear frontier.</summary>
    public bool IsWalked => Question == Question.Corners && Objective is not Volatility;

    public bool HasGoal => Question is Question.MostReturn or Question.BestRatio or Question.Utility;

    /// <summary>Whether the objective is a riskiness, which is infinite at a mean of 0 or less.</summary>
    public bool MinimisesRiskiness => Objective is FosterHart or AumannSerrano;

    /// <summary>The same problem, asked for the least risk at one target or at any mean.</summary>
    public Case At(ReturnTarget? target) =>
        this with
        {
            Question = target is null ? Question.LeastRisk : Question.Targets,
            Targets = target is { } mean ? [mean] : [],
        };

    public IReadOnlyList<Portfolio> Solve(CancellationToken token)
    {
        PortfolioProblem problem = ToProblem();
        return Question switch
        {
            Question.LeastRisk => [problem.Optimize(Objective, cancellationToken: token)],
            Question.Targets => problem.Frontier(Objective, Targets, null, token).Points,
            Question.Frontier => problem.Frontier(Objective, (int)Parameter, null, token).Points,
            Question.Corners => problem.Corners(Objective, null, token).Points,
            Question.MostReturn => [problem.Optimize(Objective, Goal.MostReturn(Parameter), null, token)],
            Question.BestRatio => [problem.Optimize(Objective, Goal.BestRatio(Parameter), null, token)],
            _ => [problem.Optimize(Objective, Goal.Utility(Parameter), null, token)],
        };
    }

    public override string ToString()
    {
        IEnumerable<string> targets = Targets.Select(target => $"{(target.IsExact ? "=" : ">=")}{target.Mean}");
        (bool IsSet, string Text)[] parts =
        [
            (true, $"{Kind} {AssetCount}x{ScenarioCount}, {Objective}, {Question}"),
            (Question is Question.Frontier || HasGoal, $"{Parameter}"),
            (Question is Question.Targets, string.Join(" ", targets)),
            (true, $"weights {Limits.MinWeight:G3}..{Limits.MaxWeight:G3}"),
            (Probabilities is not null, "weighted"),
            (Benchmark is not null, "benchmark"),
            (GivenMeans is not null, "given means"),
            (CovarianceError is not null, $"covariance off by {CovarianceError}"),
            (Limits.Rules.Count > 0, $"{Limits.Rules.Count} rules"),
            (double.IsFinite(Limits.MaxLeverage), $"leverage {Limits.MaxLeverage:G3}"),
            (double.IsFinite(Limits.MaxTurnover), $"turnover {Limits.MaxTurnover:G3}"),
            (CostRate > 0, $"costs {CostRate:G3}"),
            (Limits.MaxAssets is not null, $"max-assets {Limits.MaxAssets}"),
            (Limits.MinHolding > 0, $"min-holding {Limits.MinHolding:G3}"),
            (LimitsRisk, string.Join(", ", Limits.RiskLimits)),
            (Options.Exact, "exact"),
            (Options.UseReferenceEngine, "reference engine"),
        ];
        return string.Join(", ", parts.Where(part => part.IsSet).Select(part => part.Text));
    }

    private PortfolioProblem ToProblem()
    {
        ScenarioSet scenarios = ScenarioSet.WrapColumns(Assets, Returns, Probabilities);
        AssetVector means = Reversed(GivenMeans ?? scenarios.Means.Values.ToArray());
        AssetVector? current = Current is null ? null : Reversed(Current);
        if (CovarianceError is double error)
        {
            return new(scenarios.Means, ReversedCovariance(scenarios, error))
            {
                Means = means,
                Constraints = Limits,
                Current = current,
                CostRate = CostRate,
                Options = Options,
            };
        }

        if (Benchmark is not null)
        {
            var withIndex = ScenarioSet.WrapColumns([BenchmarkName, .. Assets], [Benchmark, .. Returns], Probabilities);
            return new(withIndex, BenchmarkName)
            {
                Means = means,
                Constraints = Limits,
                Current = current,
                CostRate = CostRate,
                Options = Options,
            };
        }

        return new(scenarios)
        {
            Means = means,
            Constraints = Limits,
            Current = current,
            CostRate = CostRate,
            Options = Options,
        };
    }

    // Means, holdings and the covariance are given in reverse order, to test that the library joins them by name.
    private AssetVector Reversed(double[] values) => new(Assets.Reverse(), [.. Enumerable.Reverse(values)]);

    private CovarianceMatrix ReversedCovariance(ScenarioSet scenarios, double error)
    {
        CovarianceMatrix exact = scenarios.Covariance();
        int n = AssetCount;
        double largestVariance = Enumerable.Range(0, n).Max(j => exact[j, j]);
        double[,] values = new double[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                values[n - 1 - i, n - 1 - j] = exact[i, j] + (i < j ? error * largestVariance : 0);
            }
        }

        return new CovarianceMatrix(Assets.Reverse(), values);
    }
}
