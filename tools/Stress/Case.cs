using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

internal enum Ask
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
internal sealed record Case(string Kind, AssetList Assets, double[][] Returns, double[]? Probabilities)
{
    private const string Index = "Index";

    public double[]? Benchmark { get; init; }

    /// <summary>Forecasts in place of the scenarios' means.</summary>
    public double[]? GivenMeans { get; init; }

    /// <summary>
    /// If set, the library gets only means and a covariance, whose entries are off by this share of the largest.
    /// </summary>
    public double? CovarianceError { get; init; }

    public double[]? Current { get; init; }

    public double CostRate { get; init; }

    public Constraints Limits { get; init; } = Constraints.LongOnly;

    public SolveOptions Options { get; init; } = new();

    public RiskMeasure Objective { get; init; } = new Volatility();

    public Ask Ask { get; init; }

    public IReadOnlyList<ReturnTarget> Targets { get; init; } = [];

    /// <summary>The number of points, the largest risk, the risk-free rate or the risk aversion.</summary>
    public double Parameter { get; init; }

    public int Count => Assets.Count;

    public bool LimitsHoldings => Limits.MaxAssets is not null || Limits.MinHolding > 0;

    public bool IsConvex => Objective is not ValueAtRisk && !LimitsHoldings;

    public bool HasGoal => Ask >= Ask.MostReturn;

    /// <summary>The same problem, asked for the least risk at one target or at any mean.</summary>
    public Case At(ReturnTarget? target) =>
        this with
        {
            Ask = target is null ? Ask.LeastRisk : Ask.Targets,
            Targets = target is { } mean ? [mean] : [],
        };

    public IReadOnlyList<Portfolio> Solve(CancellationToken token)
    {
        PortfolioProblem problem = Problem();
        return Ask switch
        {
            Ask.LeastRisk => [problem.Optimize(Objective, cancellationToken: token)],
            Ask.Targets => problem.Frontier(Objective, Targets, null, token).Points,
            Ask.Frontier => problem.Frontier(Objective, (int)Parameter, null, token).Points,
            Ask.Corners => problem.CornerPortfolios(token).Points,
            Ask.MostReturn => [problem.Optimize(Objective, Goal.MostReturn(Parameter), null, token)],
            Ask.BestRatio => [problem.Optimize(Objective, Goal.BestRatio(Parameter), null, token)],
            _ => [problem.Optimize(Objective, Goal.Utility(Parameter), null, token)],
        };
    }

    public PortfolioProblem Problem()
    {
        ScenarioSet scenarios = ScenarioSet.WrapColumns(Assets, Returns, Probabilities);
        AssetVector means = Reversed(GivenMeans ?? scenarios.Means.Values.ToArray());
        AssetVector? current = Current is null ? null : Reversed(Current);
        return CovarianceError is double error
                ? new(scenarios.Means, Covariance(scenarios, error))
                {
                    Means = means,
                    Constraints = Limits,
                    Current = current,
                    CostRate = CostRate,
                    Options = Options,
                }
            : Benchmark is null
                ? new(scenarios)
                {
                    Means = means,
                    Constraints = Limits,
                    Current = current,
                    CostRate = CostRate,
                    Options = Options,
                }
            : new(ScenarioSet.WrapColumns([Index, .. Assets], [Benchmark, .. Returns], Probabilities), Index)
            {
                Means = means,
                Constraints = Limits,
                Current = current,
                CostRate = CostRate,
                Options = Options,
            };
    }

    public override string ToString()
    {
        (bool IsSet, string Text)[] parts =
        [
            (true, $"{Kind} {Count}x{Returns[0].Length}, {Objective}, {Ask}"),
            (Ask is Ask.Frontier || HasGoal, $"{Parameter}"),
            (
                Ask is Ask.Targets,
                string.Join(" ", Targets.Select(target => $"{(target.IsExact ? "=" : ">=")}{target.Mean}"))
            ),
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
            (Limits.RiskLimits.Count > 0, string.Join(", ", Limits.RiskLimits)),
            (Options.Exact, "exact"),
            (Options.UseReferenceEngine, "reference engine"),
        ];
        return string.Join(", ", parts.Where(part => part.IsSet).Select(part => part.Text));
    }

    // Means, holdings and the covariance come in another order than the returns, as they must be joined by name.
    private AssetVector Reversed(double[] values) => new(Assets.Reverse(), [.. Enumerable.Reverse(values)]);

    private CovarianceMatrix Covariance(ScenarioSet scenarios, double error)
    {
        CovarianceMatrix exact = scenarios.Covariance();
        double largest = Enumerable.Range(0, Count).Max(j => exact[j, j]);
        double[,] values = new double[Count, Count];
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j < Count; j++)
            {
                values[Count - 1 - i, Count - 1 - j] = exact[i, j] + (i < j ? error * largest : 0);
            }
        }

        return new CovarianceMatrix(Assets.Reverse(), values);
    }
}
