using MathNet.Numerics.LinearAlgebra;

namespace PortfolioOpt.Optimizers.Tests;

public class VolatilityTests
{
    private static Matrix<double> MatrixOf(CovarianceMatrix covariance) =>
        Matrix<double>.Build.Dense(covariance.Assets.Count, covariance.Assets.Count, (i, j) => covariance[i, j]);

    [Fact]
    public void UnlimitedShortsMeetMertonsClosedForm()
    {
        var targets = ReturnTarget.Range(-0.05, 0.05, 7, exact: true);
        foreach (int seed in Expect.Seeds(20))
        {
            var scenarios = RandomProblem.Plain(seed, 2 + seed, 100);
            var inverse = MatrixOf(scenarios.Covariance()).Inverse();
            var means = Vector<double>.Build.Dense(scenarios.Means.Values.ToArray());
            var ones = Vector<double>.Build.Dense(means.Count, 1);
            double a = ones * inverse * ones;
            double b = ones * inverse * means;
            double c = means * inverse * means;
            var problem = new PortfolioProblem(scenarios) { Constraints = Constraints.AllowShort };

            var points = problem.Frontier(new Volatility(), targets).Points;

            Assert.Equal(targets, points.Select(point => point.Target!.Value));
            foreach (var point in points)
            {
                double m = point.Target!.Value.Mean;
                Close.To(((a * m * m) - (2 * b * m) + c) / ((a * c) - (b * b)), point.Risk * point.Risk, 1e-9);
            }

            Close.To(1 / Math.Sqrt(a), problem.Optimize(new Volatility()).Risk, 1e-10);
            double topMean = problem.Frontier(new Volatility(), 3).Points[^1].Mean;
            Assert.Equal(Math.Max(means.Maximum(), b / a), topMean, 1e-12);
        }
    }

    [Fact]
    public void LongOnlyMeetsTheBestOfAllSubsets()
    {
        foreach (int seed in Expect.Seeds(30))
        {
            var scenarios = RandomProblem.Plain(seed, 6, 20);
            double least = ClosedForms.LeastLongOnlyVolatility(MatrixOf(scenarios.Covariance()), 6, mostHeld: 6);

            Close.To(least, new PortfolioProblem(scenarios).Optimize(new Volatility()).Risk, 1e-10);
        }
    }

    [Fact]
    public void TheMixOfTwoNeighbouringCornersIsEfficient()
    {
        int mixes = 0;
        foreach (var problem in Expect.Seeds(30).Select(seed => RandomProblem.Create(seed, Shape.Plain)))
        {
            var corners = problem.CornerPortfolios();

            Expect.AllProven(corners);
            foreach (var (low, high) in corners.Points.Zip(corners.Points.Skip(1)))
            {
                double[] halfway = [.. low.Weights.Zip(high.Weights, (a, b) => (a.Value + b.Value) / 2)];
                var mix = new AssetVector(problem.Assets, halfway);
                var efficient = problem.Optimize(new Volatility(), ReturnTarget.AtLeast(problem.MeanOf(mix)));
                Close.To(efficient.LowerBound, problem.RiskOf(new Volatility(), mix), 1e-7);
                mixes++;
            }
        }

        Assert.InRange(mixes, 100, 1000);
    }

    [Fact]
    public void ForecastsInAnotherOrderAreJoinedByName()
    {
        var scenarios = RandomProblem.Plain(3, 7, 60);
        var reversed = new AssetList(scenarios.Assets.Reverse());
        var forecasts = new PortfolioProblem(scenarios.Means.AlignTo(reversed, "means"), scenarios.Covariance());
        var inOrder = new PortfolioProblem(scenarios).Frontier(new Volatility(), 5);

        foreach (var (expected, actual) in Expect.Pairs(inOrder, forecasts.Frontier(new Volatility(), 5)))
        {
            Assert.All(expected.Weights, weight => Assert.Equal(weight.Value, actual.Weights[weight.Key], 1e-10));
        }

        Expect.Refused("needs scenarios", () => forecasts.Optimize(new FosterHart()));
    }

    [Fact]
    public void OwnMeansMoveTheTargetsAndLeaveTheScenarios()
    {
        var scenarios = RandomProblem.Plain(4, 5, 120);
        var problem = new PortfolioProblem(scenarios)
        {
            Means = new AssetVector(scenarios.Assets, [0.03, 0.01, 0.02, 0, -0.01]),
        };

        foreach (var objective in Catalogue.MainConvex)
        {
            var points = problem.Frontier(objective, 4).Points;

            Close.To(new PortfolioProblem(scenarios).Optimize(objective).Risk, points[0].Risk, 1e-7);
            Assert.Equal(0.03, points[^1].Mean, 5e-11);
            Assert.Equal(1, points[^1].Weights["S1"], 5e-11);
        }
    }
}
