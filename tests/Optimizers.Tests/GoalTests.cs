using MathNet.Numerics.LinearAlgebra;

namespace PortfolioOpt.Optimizers.Tests;

public class GoalTests
{
    [Fact]
    public void TheBestRatioWithUnlimitedShortsIsTheTangencyPortfolio()
    {
        foreach (var scenarios in Expect.Seeds(10).Select(seed => RandomProblem.Plain(seed, 6, 400)))
        {
            var covariance = scenarios.Covariance();
            var excess = Vector<double>.Build.Dense(scenarios.Means.Values.ToArray()) - 0.0005;
            var direction = Matrix<double>.Build.Dense(6, 6, (i, j) => covariance[i, j]).Solve(excess);

            var best = new PortfolioProblem(scenarios) { Constraints = Constraints.AllowShort }.Optimize(
                new Volatility(),
                Goal.BestRatio(0.0005)
            );

            Close.To(Math.Sqrt(direction * excess), (best.Mean - 0.0005) / best.Risk, 1e-10);
            Assert.Equal(direction / direction.Sum(), best.Weights.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
        }
    }

    [Fact]
    public void NoPointOfTheFrontierMeetsAGoalBetter()
    {
        foreach (
            var (objective, seed) in Expect.EveryConvex.SelectMany(objective =>
                Expect.Seeds(2).Select(seed => (objective, seed))
            )
        )
        {
            var problem = new PortfolioProblem(RandomProblem.Plain(seed, 5, 120));
            var points = problem.Frontier(objective, 15).Points;
            var middle = points[points.Count / 2];

            var (capped, utility) = (
                problem.Optimize(objective, Goal.MostReturn(middle.Risk)),
                problem.Optimize(objective, Goal.Utility(0.2))
            );

            Assert.True(capped.Risk <= middle.Risk);
            Close.To(middle.Mean, capped.Mean, 1e-6, context: objective.Key);
            Assert.All(points, point =>
                Assert.True(
                    utility.Mean - (0.2 * utility.Risk) >= point.Mean - (0.2 * point.Risk) - 1e-9,
                    objective.Key
                )
            );
            Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (capped.Status, utility.Status));
            if (points[0].Risk > 0)
            {
                var best = problem.Optimize(objective, Goal.BestRatio(0.001));
                Assert.All(points, point =>
                    Assert.True(
                        (best.Mean - 0.001) / best.Risk >= ((point.Mean - 0.001) / point.Risk) - 1e-7,
                        objective.Key
                    )
                );
            }
        }
    }

    [Fact]
    public void TheEndsOfTheFrontierAnswerExtremeGoals()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 5, 120));
        var least = problem.Optimize(new ExpectedShortfall());

        Assert.Equal(
            problem.AttainableMeans.Highest,
            problem.Optimize(new ExpectedShortfall(), Goal.MostReturn(10)).Mean,
            1e-12
        );
        Assert.Equal(
            problem.AttainableMeans.Highest,
            problem.Optimize(new ExpectedShortfall(), Goal.Utility(0)).Mean,
            1e-12
        );
        Assert.Equal(least.Risk, problem.Optimize(new ExpectedShortfall(), Goal.Utility(1e6)).Risk, 1e-12);
        Assert.Equal(least.Risk, problem.Optimize(new ExpectedShortfall(), default(Goal)).Risk);
    }

    [Fact]
    public void AGoalWithoutAnAnswerSaysWhy()
    {
        var columns = RandomProblem.Returns(new Random(1), 4, 120);
        var problem = new PortfolioProblem(RandomProblem.Set(columns));
        var withCash = new PortfolioProblem(RandomProblem.Set([.. columns, [.. Enumerable.Repeat(0.001, 120)]]));
        var shorts = new PortfolioProblem(problem.Scenarios) { Constraints = Constraints.AllowShort };

        foreach (var objective in Expect.All)
        {
            Assert.Contains(
                "the least is",
                Expect
                    .NoSolution(NoSolutionReason.Infeasible, () => problem.Optimize(objective, Goal.MostReturn(1e-4)))
                    .Message
            );
            Assert.Contains(
                "above the risk-free rate",
                Expect
                    .NoSolution(NoSolutionReason.Undefined, () => problem.Optimize(objective, Goal.BestRatio(0.5)))
                    .Message
            );
            Assert.Contains(
                "no limit",
                Expect
                    .NoSolution(NoSolutionReason.Undefined, () => withCash.Optimize(objective, Goal.BestRatio()))
                    .Message
            );
        }

        Expect.NoSolution(NoSolutionReason.Unbounded, () => shorts.Optimize(new Volatility(), Goal.Utility(1e-3)));
        Close.To(
            problem.Optimize(new Volatility(), Goal.BestRatio(0.001)) is var risky
                ? (risky.Mean - 0.001) / risky.Risk
                : 0,
            withCash.Optimize(new Volatility(), Goal.BestRatio(0.001)) is var mixed
                ? (mixed.Mean - 0.001) / mixed.Risk
                : 0,
            1e-6
        );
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
}
