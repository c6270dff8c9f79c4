using MathNet.Numerics.LinearAlgebra;
using PortfolioOpt.Optimizers.Engines.Quadratic;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Problems large enough for threads, batches and skipped refinements.</summary>
public class ScaleTests
{
    [Theory]
    [InlineData("es", 40, 40_000)]
    [InlineData("mad", 20, 30_000)]
    [InlineData("fh", 40, 30_000)]
    [InlineData("volatility", 120, 6000)]
    public void NoAnswerDependsOnTheThreads(string objective, int assets, int count)
    {
        var scenarios = WithScaledMeans(RandomProblem.Returns(new Random(1), assets, count), mean => mean / 10);
        var measure = MeasureCatalog.Parse(objective);
        Frontier On(int threads) =>
            new PortfolioProblem(scenarios) { Options = new() { Threads = threads } }.Frontier(measure, 5);
        double[] Figures(Frontier frontier) =>
            [.. frontier.Points.SelectMany(point => (double[])[point.Risk, point.LowerBound, .. point.Weights.Values])];

        var alone = On(1);

        Expect.AllProven(alone);
        Assert.Equal(Figures(alone), Figures(On(2)));
        Assert.Equal(Figures(alone), Figures(On(7)));
    }

    [Fact]
    public void NoThreadsAreRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { Threads = 0 });

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(-1, 0.01)]
    [InlineData(0.5, 1)]
    public void EveryCornerOfManyAssetsIsProvenAndIsWhatAColdSolveFinds(double leastBeta, double maxWeight)
    {
        var problem = Market(330, leastBeta, new() { MaxWeight = maxWeight });

        var corners = problem.CornerPortfolios(TestContext.Current.CancellationToken).Points;

        Assert.InRange(corners.Count, leastBeta < 0 ? 300 : 30, 1000);
        Assert.All(corners, Expect.Proven);
        foreach (var corner in corners.Skip(5).Where((_, i) => i % 70 == 0))
        {
            double[] cold = new SinglePointEngine(problem.Resolved, default).Solve(corner.Mean).Weights;
            Assert.InRange(cold.Zip(corner.Weights, (a, b) => Math.Abs(a - b.Value)).Max(), 0, 1e-11);
        }
    }

    [Fact]
    public void ManyAssetsWithoutLimitsMeetTheClosedForm()
    {
        var problem = Market(203, 0.5, Constraints.AllowShort);
        var solved = Matrix<double>
            .Build.Dense(203, 203, (i, j) => problem.Covariance[i, j])
            .Solve(Vector<double>.Build.Dense(203, 1));

        var least = problem.Optimize(new Volatility());

        Assert.InRange(solved.Zip(least.Weights, (a, b) => Math.Abs((a / solved.Sum()) - b.Value)).Max(), 0, 1e-11);
    }

    [Fact]
    public void ManyAssetsWithTwinsAndFewScenariosAreProven()
    {
        var random = new Random(3);
        double[] Asset(int j) =>
            [.. Enumerable.Range(0, 120).Select(_ => (j * 1e-5) + (0.1 * (random.NextDouble() - 0.5)))];
        double[][] returns = [.. Enumerable.Range(0, 150).Select(Asset)];
        var problem = new PortfolioProblem(RandomProblem.Set([.. returns, .. returns[..40]]));

        Expect.AllProven(problem.CornerPortfolios());
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [InlineData(0.25)]
    [InlineData(0.35)]
    public void AFosterHartFrontierNearTheWorstLossIsWhatColdSolvesFind(double shrink)
    {
        var scenarios = WithScaledMeans(RandomProblem.Returns(new Random(2), 15, 20_000), mean => mean * shrink);
        var problem = new PortfolioProblem(scenarios);

        var points = problem.Frontier(new FosterHart(), 25).Points;

        Assert.All(points, Expect.Proven);
        Assert.Contains(points, point =>
            (point.Risk / scenarios.OutcomesOf(point.Weights).WorstLoss) - 1 is > 1e-7 and < 1e-2
        );
        Assert.All(Expect.Some(points.Where((_, i) => i % 6 == 1)), point =>
            Close.To(problem.Optimize(new FosterHart(), point.Target).Risk, point.Risk, 2e-7)
        );
    }

    private static ScenarioSet WithScaledMeans(double[][] columns, Func<double, double> scale) =>
        RandomProblem.Set([.. columns.Select(column => RandomProblem.WithMean(column, scale(column.Average())))]);

    // One factor. With loadings of both signs, the least variance holds nearly every asset.
    private static PortfolioProblem Market(int assets, double leastBeta, Constraints constraints)
    {
        var random = new Random(assets);
        double[] Uniform(double low, double high) =>
            [.. Enumerable.Range(0, assets).Select(_ => double.Lerp(low, high, random.NextDouble()))];
        double[] betas = Uniform(leastBeta, 1.3);
        double[] own = Uniform(0.015, 0.04);
        string[] names = RandomProblem.Names(assets);
        var covariance = Matrix<double>.Build.Dense(assets, assets, (i, j) =>
            (betas[i] * betas[j] * 2e-4) + (i == j ? own[i] * own[i] : 0)
        );
        return new PortfolioProblem(
            new AssetVector(names, Uniform(0, 0.005)),
            new CovarianceMatrix(names, covariance.ToArray())
        )
        {
            Constraints = constraints,
        };
    }
}
