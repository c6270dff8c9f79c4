using MathNet.Numerics.LinearAlgebra;

namespace PortfolioOpt.Optimizers.Tests;

public class VolatilityTests
{
    private static Matrix<double> MatrixOf(CovarianceMatrix covariance) =>
        Matrix<double>.Build.Dense(covariance.Assets.Count, covariance.Assets.Count, (i, j) => covariance[i, j]);

    [Fact]
    public void UnlimitedShortsMeetMertonsClosedForm()
    {
        foreach (int seed in Expect.Seeds(20))
        {
            var scenarios = RandomProblem.Plain(seed, 2 + seed, 100);
            var inverse = MatrixOf(scenarios.Covariance()).Inverse();
            var (means, ones) = (
                Vector<double>.Build.Dense(scenarios.Means.Values.ToArray()),
                Vector<double>.Build.Dense(2 + seed, 1)
            );
            double a = ones * inverse * ones;
            double b = ones * inverse * means;
            double c = means * inverse * means;
            var problem = new PortfolioProblem(scenarios) { Constraints = Constraints.AllowShort };

            Close.To(1 / Math.Sqrt(a), problem.Optimize(new Volatility()).Risk, 1e-10);
            foreach (
                var point in problem.Frontier(new Volatility(), ReturnTarget.Range(-0.05, 0.05, 7, exact: true)).Points
            )
            {
                double m = point.Target!.Value.Mean;
                Close.To(((a * m * m) - (2 * b * m) + c) / ((a * c) - (b * b)), point.Risk * point.Risk, 1e-9);
            }

            Assert.Equal(
                Math.Max(means.Maximum(), b / a),
                problem.Frontier(new Volatility(), 3).Points[^1].Mean,
                1e-12
            );
        }
    }

    [Fact]
    public void LongOnlyMeetsTheBestOfAllSubsets()
    {
        foreach (int seed in Expect.Seeds(30))
        {
            var scenarios = RandomProblem.Plain(seed, 6, 20);
            var covariance = MatrixOf(scenarios.Covariance());
            double least = Enumerable
                .Range(1, 63)
                .Min(mask =>
                {
                    int[] held = [.. Enumerable.Range(0, 6).Where(j => (mask & (1 << j)) != 0)];
                    var weights = Matrix<double>
                        .Build.Dense(held.Length, held.Length, (i, j) => covariance[held[i], held[j]])
                        .Solve(Vector<double>.Build.Dense(held.Length, 1));
                    return weights.Minimum() >= 0 ? 1 / Math.Sqrt(weights.Sum()) : double.PositiveInfinity;
                });

            Close.To(least, new PortfolioProblem(scenarios).Optimize(new Volatility()).Risk, 1e-10);
        }
    }

    [Fact]
    public void TheMixOfTwoNeighbouringCornersIsEfficient()
    {
        foreach (int seed in Expect.Seeds(30))
        {
            var problem = RandomProblem.Create(seed, Shape.Plain);
            var corners = problem.CornerPortfolios().Points;

            Assert.All(corners, Expect.Proven);
            foreach (var (low, high) in corners.Zip(corners.Skip(1)))
            {
                var mix = new AssetVector(
                    problem.Assets,
                    [.. low.Weights.Zip(high.Weights, (a, b) => (a.Value + b.Value) / 2)]
                );
                Close.To(
                    problem.Optimize(new Volatility(), ReturnTarget.AtLeast(problem.MeanOf(mix))).LowerBound,
                    problem.RiskOf(new Volatility(), mix),
                    1e-7
                );
            }
        }
    }

    [Fact]
    public void ForecastsInAnotherOrderAreJoinedByName()
    {
        var scenarios = RandomProblem.Plain(3, 7, 60);
        var reversed = new AssetList(scenarios.Assets.Reverse());
        var forecasts = new PortfolioProblem(scenarios.Means.AlignTo(reversed, "means"), scenarios.Covariance());

        foreach (
            var (expected, actual) in new PortfolioProblem(scenarios)
                .Frontier(new Volatility(), 5)
                .Points.Zip(forecasts.Frontier(new Volatility(), 5).Points)
        )
        {
            Assert.All(expected.Weights, weight => Assert.Equal(weight.Value, actual.Weights[weight.Key], 1e-10));
        }

        Assert.Contains(
            "needs scenarios",
            Assert.Throws<InputException>(() => forecasts.Optimize(new FosterHart())).Message
        );
    }

    [Fact]
    public void OwnMeansMoveTheTargetsAndLeaveTheScenarios()
    {
        var scenarios = RandomProblem.Plain(4, 5, 120);
        var problem = new PortfolioProblem(scenarios)
        {
            Means = new AssetVector(scenarios.Assets, [0.03, 0.01, 0.02, 0, -0.01]),
        };

        foreach (var objective in Expect.Convex)
        {
            var points = problem.Frontier(objective, 4).Points;

            Close.To(new PortfolioProblem(scenarios).Optimize(objective).Risk, points[0].Risk, 1e-7);
            Assert.Equal((0.03, 1), (points[^1].Mean, points[^1].Weights["S1"]), (x, y) =>
                Math.Abs(x.Item1 - y.Item1) + Math.Abs(x.Item2 - y.Item2) < 1e-10
            );
        }
    }
}
