using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.Spectra;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

public class SpectralEngineTests
{
    private static readonly Spectral Mix = Spectral.Mix((0.02, 0.3), (0.1, 0.5), (1, 0.2));

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [InlineData("long only", 20)]
    [InlineData("sectors", 2)]
    [InlineData("130/30", 20)]
    [InlineData("rebalance", 300)]
    public void AFrontierMeetsTheLinearProgramOfAllItsLevels(string mandate, double aversion)
    {
        var problem = Sample.Under(mandate, Sample.Part(assets: 20, weeks: 40));

        var points = problem.Frontier(new Spectral(aversion), 5).Points;

        Assert.All(Expect.Some(points), point => Textbook.ConfirmOptimal(problem, point));
        Assert.All(points, point => Assert.Equal(Engine.Newton, point.Engine));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AMixOfLevelsMeetsItsLinearProgram(Shape shape)
    {
        foreach (int seed in Expect.Seeds(3))
        {
            var problem = RandomProblem.Create(seed, shape, size: 2, unlimited: false);

            var points = problem.Frontier(Mix, 4).Points;

            Assert.All(Expect.Some(points), point => Textbook.ConfirmOptimal(problem, point));
        }
    }

    [Theory]
    [InlineData(Shape.Weighted)]
    [InlineData(Shape.Decaying)]
    public void WithProbabilitiesNewtonsMethodMeetsCuttingPlanes(Shape shape)
    {
        Spectral[] measures = [new(), Spectral.From(p => 3 * (1 - p) * (1 - p))];
        foreach ((int seed, Spectral measure) in measures.Index())
        {
            ResolvedProblem problem = RandomProblem.Create(seed, shape, size: 2, unlimited: false).Resolved;
            var formulation = new SpectralFormulation(problem.Scenarios, measure);
            double RiskOf(double[] weights) => measure.Evaluate(problem.Scenarios.OutcomesOf(weights));

            double[] byPlanes = new CuttingPlaneEngine(problem, measure, formulation, default).Solve(null).Weights;
            double[] byNewton = new SpectralEngine(problem, measure, default).Solve(null).Weights;

            Close.To(RiskOf(byPlanes), RiskOf(byNewton), 1e-7);
        }
    }

    [Fact]
    public void AFrontierPointTakesSomeTensOfSteps()
    {
        const int Points = 20;
        ResolvedProblem problem = new PortfolioProblem(Sample.Whole).Resolved;
        var engine = new SpectralEngine(problem, new Spectral(), default);

        double first = problem.MeanOf(engine.Solve(null).Weights);
        foreach (int i in Enumerable.Range(1, Points))
        {
            engine.Solve(double.Lerp(first, problem.HighestMean, (double)i / Points));
        }

        Assert.InRange(engine.Steps, Points, 50 * Points);
    }

    [Fact]
    public void AFrontierHasTheSameBitsOnAnyThreads()
    {
        static double[] Weights(int threads)
        {
            var problem = Sample.Under("long only", Sample.Whole, new() { Threads = threads });
            Frontier frontier = problem.Frontier(new Spectral(), 20);
            Expect.AllProven(frontier);
            return [.. frontier.Points.SelectMany(point => point.Weights.Values.ToArray())];
        }

        Assert.Equal(Weights(threads: 1), Weights(threads: 3));
    }

    [Fact]
    public void TheHessianOfManyPoolsIsTheChangeInTheGradient()
    {
        const double Step = 1e-8;
        ScenarioSet scenarios = RandomProblem.Plain(1, 3, 3000);
        double[][] columns = RandomProblem.Columns(scenarios);
        var smoothed = new SmoothedSpectrum(scenarios, new Spectral(2)) { Width = 0.02 };
        double[] GradientAt(double[] weights)
        {
            smoothed.MoveTo(scenarios.OutcomesOf(weights).Values.ToArray());
            return [.. columns.Select(column => -PlainLoops.Dot(column, smoothed.Weights))];
        }

        double[] moved = GradientAt([0.5 + Step, 0.3, 0.2]);
        double[] gradient = GradientAt([0.5, 0.3, 0.2]);
        double[][] hessian = new PoolHessian(smoothed, threads: 1).Of(columns, default);

        Assert.InRange(smoothed.Pools.ToArray().Sum(pool => pool.End - pool.Start), 1100, 3000);
        Assert.All(hessian[0].Index(), entry =>
            Close.To((moved[entry.Index] - gradient[entry.Index]) / Step, entry.Item, 0, 1e-3 * hessian[0][0])
        );
        Close.To(hessian[0][0], smoothed.CurvatureAlong(columns[0]), 1e-10);
        Close.To(1, smoothed.Weights.Sum(), 1e-12);
    }

    [Fact]
    public void ARankingFollowsSmallAndLargeChanges()
    {
        const int Count = 2000;
        var random = new Random(1);
        Func<double, double>[] changes =
        [
            _ => random.NextDouble(),
            value => value + (1e-3 * random.NextDouble()),
            value => -value,
            value => Math.Round(value, 1),
            _ => Math.Exp(40 * random.NextDouble()),
            _ => random.Next(3) * double.Epsilon,
            _ => 1,
        ];
        var ranking = new Ranking(Count);
        double[] values = new double[Count];
        foreach (Func<double, double> change in changes)
        {
            values = [.. values.Select(change)];

            ranking.Sort(values);

            Assert.Equal(values.Order(), ranking.Sorted);
            Assert.Equal(ranking.Sorted, ranking.Order.Select(index => values[index]));
            Assert.Equal(Enumerable.Range(0, Count), ranking.Order.Order());
        }
    }
}
