using MathNet.Numerics;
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

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.01)]
    [InlineData(0.03)]
    public void ThreeAssetsMeetANestedLineSearch(double mean)
    {
        foreach (int seed in Expect.Seeds(3))
        {
            var scenarios = RandomProblem.Set(RandomProblem.ReturnsWithMeans(seed, 3, 40, j => mean * (1 + (0.3 * j))));
            double Riskiness(double a, double b) => new FosterHart().Evaluate(scenarios.OutcomesOf([a, b, 1 - a - b]));
            double least = Least(a => Least(b => Riskiness(a, b), high: 1 - a), high: 1);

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
            var scenarios = RandomProblem.Set(RandomProblem.ReturnsWithMeans(2, 6, 90, j => mean * (j - 2)));

            Expect.AllProven(new PortfolioProblem(scenarios).Frontier(new FosterHart(), 5));
        }
    }

    [Fact]
    public void TargetsWithoutARiskinessAreLeftOutWithANote()
    {
        var scenarios = RandomProblem.Set(RandomProblem.ReturnsWithMeans(5, 3, 60, j => 0.01 * (j - 1)));
        var targets = ReturnTarget.Range(-0.01, 0.01, 5, exact: true);

        var frontier = new PortfolioProblem(scenarios).Frontier(new FosterHart(), targets);

        Assert.Equal([0.005, 0.01], frontier.Points.Select(point => Math.Round(point.Mean, 12)));
        Assert.Contains(frontier.Notes, note =>
            note.StartsWith("3 of 5 targets are left out", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void EightBondsAreSolvedUnderEveryObjective()
    {
        // Each bit of a state tells whether one bond defaults, which it does with a probability of 0.7%.
        int[] states = [.. Enumerable.Range(0, 256)];
        double[] Bond(int j) => [.. states.Select(state => (state & (1 << j)) != 0 ? -1 : 0.05)];
        static double Probability(int defaults) =>
            Binomial.PMF(0.007, 8, defaults) / Combinatorics.Combinations(8, defaults);
        double[] probabilities = [.. states.Select(int.PopCount).Select(Probability)];
        var bonds = RandomProblem.Set([.. Enumerable.Range(0, 8).Select(Bond)], probabilities);
        var problem = new PortfolioProblem(bonds);

        Assert.Equal(0.0990075886, problem.Optimize(new ExpectedShortfall(0.01)).Risk, 1e-10);
        Assert.Equal(1, problem.Optimize(new FosterHart()).Risk, 1e-7);
        var concentrated = problem.Optimize(new ValueAtRisk(0.01));
        Assert.Equal(-0.05, concentrated.Risk, 1e-12);
        Assert.Equal(1, concentrated.Weights.Max(weight => weight.Value));
        Assert.All(
            Catalogue.MainConvex.Select(objective => problem.Optimize(objective)).Append(concentrated),
            Expect.Proven
        );
    }

    // The least value between 0 and high by ternary search, which needs nothing but convexity.
    private static double Least(Func<double, double> function, double high)
    {
        double low = 0;
        for (int step = 0; step < 50; step++)
        {
            double third = (high - low) / 3;
            if (function(low + third) < function(high - third))
            {
                high -= third;
            }
            else
            {
                low += third;
            }
        }

        return function(low);
    }
}
