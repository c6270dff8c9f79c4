using MathNet.Numerics.LinearAlgebra;

namespace PortfolioOpt.Optimizers.Tests;

public class GoalTests
{
    private const double RiskFree = 0.001;

    public static TheoryData<string> Objectives => [.. Catalogue.EveryConvex.Select(objective => objective.Key)];

    [Fact]
    public void TheBestRatioWithUnlimitedShortsIsTheTangencyPortfolio()
    {
        foreach (var scenarios in Expect.Seeds(10).Select(seed => RandomProblem.Plain(seed, 6, 400)))
        {
            var covariance = scenarios.Covariance();
            var excess = Vector<double>.Build.Dense(scenarios.Means.Values.ToArray()) - 0.0005;
            var direction = Matrix<double>.Build.Dense(6, 6, (i, j) => covariance[i, j]).Solve(excess);
            var problem = new PortfolioProblem(scenarios) { Constraints = Constraints.AllowShort };

            var best = problem.Optimize(new Volatility(), Goal.BestRatio(0.0005));

            Close.To(Math.Sqrt(direction * excess), (best.Mean - 0.0005) / best.Risk, 1e-10);
            Assert.Equal(direction / direction.Sum(), best.Weights.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
        }
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(Objectives))]
    public void NoPointOfTheFrontierMeetsAGoalBetter(string key)
    {
        static double Utility(Portfolio portfolio) => portfolio.Mean - (0.2 * portfolio.Risk);
        var objective = Catalogue.ByKey(key);
        int ratiosTested = 0;
        foreach (var problem in Expect.Seeds(2).Select(seed => new PortfolioProblem(RandomProblem.Plain(seed, 5, 120))))
        {
            var points = problem.Frontier(objective, 15).Points;
            var middle = points[points.Count / 2];

            var capped = problem.Optimize(objective, Goal.MostReturn(middle.Risk));
            var utility = problem.Optimize(objective, Goal.Utility(0.2));

            Assert.True(capped.Risk <= middle.Risk);
            Close.To(middle.Mean, capped.Mean, 1e-6);
            Assert.True(Utility(utility) >= points.Max(Utility) - 1e-9);
            Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (capped.Status, utility.Status));

            // A ratio has no limit where the risk can be 0 or less, as the entropic measure can.
            if (points[0].Risk > 0)
            {
                var best = problem.Optimize(objective, Goal.BestRatio(RiskFree));
                Assert.True(Ratio(best) >= points.Max(Ratio) - 1e-7);
                ratiosTested++;
            }
        }

        Assert.True(ratiosTested > 0 || objective is Entropic);
    }

    [Fact]
    public void TheEndsOfTheFrontierAnswerExtremeGoals()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 5, 120));
        Portfolio Best(Goal goal) => problem.Optimize(new ExpectedShortfall(), goal);
        double highestMean = problem.AttainableMeans.Highest;
        double leastRisk = problem.Optimize(new ExpectedShortfall()).Risk;

        Assert.Equal(highestMean, Best(Goal.MostReturn(10)).Mean, 1e-12);
        Assert.Equal(highestMean, Best(Goal.Utility(0)).Mean, 1e-12);
        Assert.Equal(leastRisk, Best(Goal.Utility(1e6)).Risk, 1e-12);
        Assert.Equal(leastRisk, Best(default).Risk);
    }

    [Fact]
    public void AGoalWithoutAnAnswerSaysWhy()
    {
        var columns = RandomProblem.Returns(new Random(1), 4, 120);
        var problem = new PortfolioProblem(RandomProblem.Set(columns));
        var withCash = new PortfolioProblem(RandomProblem.Set([.. columns, [.. Enumerable.Repeat(RiskFree, 120)]]));
        var shorts = new PortfolioProblem(problem.Scenarios) { Constraints = Constraints.AllowShort };

        foreach (var objective in Catalogue.Main)
        {
            Expect.NoSolution(NoSolutionReason.Infeasible, "the least is", () =>
                problem.Optimize(objective, Goal.MostReturn(1e-4))
            );
            Expect.NoSolution(NoSolutionReason.Undefined, "above the risk-free rate", () =>
                problem.Optimize(objective, Goal.BestRatio(0.5))
            );
            Expect.NoSolution(NoSolutionReason.Undefined, "no limit", () =>
                withCash.Optimize(objective, Goal.BestRatio())
            );
        }

        Expect.NoSolution(NoSolutionReason.Unbounded, () => shorts.Optimize(new Volatility(), Goal.Utility(1e-3)));

        // Cash at the risk-free rate leaves the best ratio as it is.
        var risky = problem.Optimize(new Volatility(), Goal.BestRatio(RiskFree));
        var mixed = withCash.Optimize(new Volatility(), Goal.BestRatio(RiskFree));
        Close.To(Ratio(risky), Ratio(mixed), 1e-6);
    }

    [Fact]
    public void AGoalOnAFrontierThatIsNotConvexIsNeverCalledOptimal()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(2, 5, 100));
        var points = problem.Frontier(new ValueAtRisk(), 9).Points;

        var capped = problem.Optimize(new ValueAtRisk(), Goal.MostReturn(points[4].Risk * 1.01));

        Assert.Equal(SolveStatus.Feasible, capped.Status);
        Assert.True(capped.Risk <= points[4].Risk * 1.01 && capped.Mean >= points[4].Mean);
    }

    private static double Ratio(Portfolio portfolio) => (portfolio.Mean - RiskFree) / portfolio.Risk;
}
