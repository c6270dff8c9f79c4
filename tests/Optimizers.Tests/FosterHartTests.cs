using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Optimizers.Tests;

public class FosterHartTests
{
    [Fact]
    public void AFrontierKeepsItsLeastRiskPointWhereEveryHigherTargetIsInfinite()
    {
        // The given means favour the asset that loses in the scenarios.
        var scenarios = RandomProblem.Set([
            [0.05, -0.02, 0.01],
            [-0.5, -0.4, -0.3],
        ]);
        var problem = new PortfolioProblem(scenarios) { Means = new AssetVector(scenarios.Assets, [0.01, 0.02]) };

        var frontier = problem.Frontier(new FosterHart(), 3);

        Expect.Proven(Assert.Single(frontier.Points));
        Assert.StartsWith("2 of 2 targets are left out", Assert.Single(frontier.Notes));
    }

    // Ternary search, which needs nothing but convexity.
    private static double Least(Func<double, double> function, double high)
    {
        double low = 0;
        for (int step = 0; step < 50; step++)
        {
            double third = (high - low) / 3;
            (low, high) = function(low + third) < function(high - third) ? (low, high - third) : (low + third, high);
        }

        return function(low);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.01)]
    [InlineData(0.03)]
    public void ThreeAssetsMeetANestedLineSearch(double mean)
    {
        foreach (int seed in Expect.Seeds(3))
        {
            var scenarios = RandomProblem.Set([
                .. RandomProblem
                    .Returns(new Random(seed), 3, 40)
                    .Select((column, j) => RandomProblem.WithMean(column, mean * (1 + (0.3 * j)))),
            ]);
            double least = Least(
                a => Least(b => new FosterHart().Evaluate(scenarios.OutcomesOf([a, b, 1 - a - b])), 1 - a),
                1
            );

            var portfolio = new PortfolioProblem(scenarios).Optimize(new FosterHart());

            Close.To(least, portfolio.Risk, 1e-6, 1e-9);
            Expect.Proven(portfolio);
        }
    }

    [Theory]
    [InlineData(3_000)]
    [InlineData(30_000)]
    public void ManyScenariosCloseInOnTheWorstLoss(int count)
    {
        var scenarios = RandomProblem.Plain(1, 12, count);

        var points = new PortfolioProblem(scenarios).Frontier(new FosterHart(), 4).Points;

        Assert.All(points, Expect.Proven);
        Assert.InRange(points[0].Risk / scenarios.OutcomesOf(points[0].Weights).WorstLoss, 1, 1.05);
    }

    [Fact]
    public void AMeanNearZeroGivesAHugeButProvenRiskiness()
    {
        foreach (double mean in new[] { 1e-4, 1e-6, 1e-8 })
        {
            var scenarios = RandomProblem.Set([
                .. RandomProblem
                    .Returns(new Random(2), 6, 90)
                    .Select((column, j) => RandomProblem.WithMean(column, mean * (j - 2))),
            ]);

            Assert.All(new PortfolioProblem(scenarios).Frontier(new FosterHart(), 5).Points, Expect.Proven);
        }
    }

    [Fact]
    public void TargetsWithoutARiskinessAreLeftOutWithANote()
    {
        var scenarios = RandomProblem.Set([
            .. RandomProblem
                .Returns(new Random(5), 3, 60)
                .Select((column, j) => RandomProblem.WithMean(column, 0.01 * (j - 1))),
        ]);

        var frontier = new PortfolioProblem(scenarios).Frontier(
            new FosterHart(),
            ReturnTarget.Range(-0.01, 0.01, 5, exact: true)
        );

        Assert.Equal([0.005, 0.01], frontier.Points.Select(point => Math.Round(point.Mean, 12)));
        Assert.Contains(frontier.Notes, note =>
            note.StartsWith("3 of 5 targets are left out", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void EightBondsAreSolvedUnderEveryObjective()
    {
        int[] states = [.. Enumerable.Range(0, 256)];
        var bonds = RandomProblem.Set(
            [.. Enumerable.Range(0, 8).Select(j => states.Select(s => (s & (1 << j)) != 0 ? -1 : 0.05).ToArray())],
            [
                .. states
                    .Select(int.PopCount)
                    .Select(defaults =>
                        Binomial.PMF(0.007, 8, defaults) / MathNet.Numerics.Combinatorics.Combinations(8, defaults)
                    ),
            ]
        );
        var problem = new PortfolioProblem(bonds);

        Assert.Equal(0.0990075886, problem.Optimize(new ExpectedShortfall(0.01)).Risk, 1e-10);
        Assert.Equal(1, problem.Optimize(new FosterHart()).Risk, 1e-7);
        var concentrated = problem.Optimize(new ValueAtRisk(0.01));
        Assert.Equal(-0.05, concentrated.Risk, 1e-12);
        Assert.Equal(1, concentrated.Weights.Max(weight => weight.Value));
        Assert.All(Expect.Convex.Select(objective => problem.Optimize(objective)).Append(concentrated), Expect.Proven);
    }
}
