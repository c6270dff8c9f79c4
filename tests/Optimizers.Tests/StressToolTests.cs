using PortfolioOpt.Stress;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>The stress tool's own parts, on which the stored cases rely.</summary>
public class StressToolTests
{
    [Fact]
    public void ACaseReadsBackFromItsFileUnchanged()
    {
        static object[] Parts(Case problem) =>
            [
                problem.ToString(),
                problem.Assets,
                problem.Returns,
                problem.Probabilities,
                problem.Benchmark,
                problem.GivenMeans,
                problem.Current,
                problem.Targets,
                problem.Options,
                (problem.Objective.Key, (problem.Objective as ValueAtRisk)?.Quantile),
                (problem.Question, problem.Parameter, problem.CostRate, problem.CovarianceError),
                (problem.Limits.MinWeight, problem.Limits.MaxWeight, problem.Limits.MaxLeverage),
                (problem.Limits.MaxTurnover, problem.Limits.MaxAssets, problem.Limits.MinHolding),
                problem.Limits.RiskLimits.Select(limit => (limit.Measure.Key, limit.Max)).ToArray(),
                problem.Limits.Rules.Select(rule => (rule.Name, rule.Min, rule.Max)).ToArray(),
                problem.Limits.Rules.SelectMany(rule => rule.Coefficients).ToArray(),
            ];

        foreach (var problem in Expect.Seeds(100).Select(seed => new Generator(seed).Draw()))
        {
            Assert.Equal(Parts(problem), Parts(CaseFile.Read(CaseFile.Write(problem))));
        }
    }

    [Fact]
    public void TheJudgesFaultAWorsePortfolioAndAFalseClaim()
    {
        var scenarios = RandomProblem.Plain(1, 4, 60);
        var problem = new Case("Plain", scenarios.Assets, RandomProblem.Columns(scenarios), null);
        Case Capped(double maxWeight) => problem with { Limits = new() { MaxWeight = maxWeight } };
        var worse = Capped(0.26).Solve(default);
        var refusals = new RefusalJudge(problem, default);

        Assert.Contains(new AnswerJudge(problem, default).Faults(worse), fault => fault.Contains("below the bound"));
        Assert.Contains(new AnswerJudge(Capped(0.25), default).Faults(worse), fault => fault.Contains("break a bound"));
        Assert.NotEmpty(new AnswerJudge(problem, default).Faults([]));
        Assert.NotNull(refusals.Doubt(NoSolutionException.Arbitrage()));
        Assert.NotNull(refusals.Doubt(NoSolutionException.Conflicting(Budget.FullyInvested, ["min-weight 0"])));
        Assert.NotNull(refusals.Doubt(new InputException("No.")));
    }
}
