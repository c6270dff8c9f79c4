using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// No engine may assume that weights sum to 1. A budget of B is the same problem as a budget of 1 on returns that are B
/// times as large, with every limit on weights divided by B.
/// </summary>
public class BudgetTests
{
    private const double Total = 1.6;

    private static readonly double[][] Returns = RandomProblem.Returns(new Random(11), assets: 6, count: 30);

    public static TheoryData<string> Convex => [.. MeasureCatalog.Names.Where(name => name is not ("var" or "tce"))];

    [Theory]
    [MemberData(nameof(Convex))]
    public void EveryEngineFollowsTheBudget(string objective) =>
        FrontiersAgree(objective, unit => new() { MinWeight = -0.1 * unit, MaxWeight = 0.5 * unit });

    [Theory]
    [InlineData("volatility")]
    [InlineData("es:0.2")]
    [InlineData("semideviation")]
    public void SoDoCostsAndTurnover(string objective) =>
        FrontiersAgree(objective, unit => new() { MaxWeight = unit, MaxTurnover = 0.8 * unit }, costRate: 0.002);

    [Fact]
    public void SoDoesAFrontierWithoutLimits() => FrontiersAgree("volatility", _ => Constraints.AllowShort);

    [Fact]
    public void SoDoesOrTools() =>
        FrontiersAgree("es:0.2", unit => new() { MaxWeight = unit }, new() { UseReferenceEngine = true });

    [Fact]
    public void SoDoesTheProgramForVar() =>
        FrontiersAgree("var:0.1", unit => new() { MaxWeight = unit }, new() { Exact = true });

    [Fact]
    public void SoDoesTheProgramForHoldings()
    {
        LinearForm form = ObjectiveCatalog.Find(new ExpectedShortfall(0.2)).LinearForm;
        double BoundOf(PortfolioProblem problem) =>
            HoldingsMilp.Solve(problem.Resolved, form, null, null, TimeSpan.FromMinutes(1), default).Bound;

        var (budgeted, scaled) = Twins(_ => new() { MaxWeight = double.PositiveInfinity, MaxAssets = 2 });

        Close.To(BoundOf(scaled), BoundOf(budgeted), 1e-6);
    }

    [Fact]
    public void SoDoesTheBoundOnVarFromHindsight()
    {
        var (budgeted, scaled) = Twins(unit => new() { MaxWeight = 0.3 * unit });

        Close.To(scaled.Optimize(new ValueAtRisk()).LowerBound, budgeted.Optimize(new ValueAtRisk()).LowerBound, 1e-12);
    }

    [Fact]
    public void AConflictNamesTheBudget()
    {
        var (budgeted, _) = Twins(_ => new() { MaxWeight = 0.2 });

        var failure = Expect.NoSolution(NoSolutionReason.Infeasible, () => budgeted.Optimize(new Volatility()));

        Assert.Contains("With weights that sum to 1.6, this cannot hold: max-weight 0.2", failure.Message);
    }

    private static void FrontiersAgree(
        string objective,
        Func<double, Constraints> limits,
        SolveOptions options = null,
        double costRate = 0
    )
    {
        var (budgeted, scaled) = Twins(limits, options, costRate);
        RiskMeasure measure = MeasureCatalog.Parse(objective);

        var expected = scaled.Frontier(measure, 3).Points;
        var actual = budgeted.Frontier(measure, 3).Points;

        Assert.Equal(3, actual.Count);
        for (int i = 0; i < actual.Count; i++)
        {
            Expect.Proven(actual[i]);
            Close.To(Total, actual[i].Weights.Sum(weight => weight.Value), 1e-9);
            Close.To(expected[i].Mean, actual[i].Mean, 1e-4);
            Close.To(expected[i].Risk, actual[i].Risk, 1e-4);
        }
    }

    // The limits are given in units of the budget.
    private static (PortfolioProblem Budgeted, PortfolioProblem Scaled) Twins(
        Func<double, Constraints> limits,
        SolveOptions options = null,
        double costRate = 0
    )
    {
        PortfolioProblem Create(double budget, double scale) =>
            new(RandomProblem.Set([.. Returns.Select(column => column.Select(r => r * scale).ToArray())]))
            {
                Constraints = limits(budget) with { Budget = new Budget(budget) },
                Current = new AssetVector(["S1", "S2"], [0.7 * budget, 0.3 * budget]),
                CostRate = costRate * scale,
                Options = options ?? new(),
            };

        return (Create(Total, scale: 1), Create(1, scale: Total));
    }
}
