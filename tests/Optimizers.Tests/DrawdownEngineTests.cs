using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.Drawdown;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

public class DrawdownEngineTests
{
    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [InlineData("long only", 0.05)]
    [InlineData("long only", 0.5)]
    [InlineData("sectors", 0.1)]
    [InlineData("130/30", 0.3)]
    [InlineData("rebalance", 0.02)]
    public void AFrontierMeetsTheLinearProgram(string mandate, double alpha)
    {
        var problem = Sample.Under(mandate, Sample.Part(assets: 25, weeks: 250));

        var points = problem.Frontier(new ConditionalDrawdown(alpha), 6).Points;

        Assert.All(Expect.Some(points), point => Textbook.ConfirmOptimal(problem, point));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RunsMeetTheLinearProgramOnEveryShapeOfData(Shape shape)
    {
        foreach (int seed in Expect.Seeds(3))
        {
            var problem = RandomProblem.Create(seed, shape, size: 2, unlimited: false);

            var points = problem.Frontier(new ConditionalDrawdown(0.15), 4).Points;

            Assert.All(Expect.Some(points), point => Textbook.ConfirmOptimal(problem, point));
        }
    }

    // A high mean cuts the tail into many short spells.
    [Theory]
    [InlineData(0.0005, false)]
    [InlineData(0.005, true)]
    public void PlanesTakeOverOnlyFromVeryManySpells(double mean, bool isHandedOver)
    {
        var measure = new ConditionalDrawdown(0.15);
        double[][] returns = RandomProblem.ReturnsWithMeans(1, 5, 20_000, j => mean * (1 + (0.3 * j)));
        ResolvedProblem problem = new PortfolioProblem(RandomProblem.Set(returns)).Resolved;
        var engine = new DrawdownEngine(problem, measure.Alpha, default);
        var checker = new Checker(problem, measure, new DrawdownFormulation(problem.Scenarios, measure.Alpha));

        Portfolio least = checker.Check(engine.Solve(null), null).Passed;
        double middle = (least.Mean + problem.HighestMean) / 2;
        Portfolio higher = checker.Check(engine.Solve(middle), ReturnTarget.AtLeast(middle)).Passed;

        Expect.Proven(least);
        Expect.Proven(higher);
        Assert.Equal(isHandedOver, engine.IsOnPlanes);
    }

    [Fact]
    public void PlanesThatKeepOnlyTheirPointsStillGiveAProof()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 6, 40_000));

        Expect.AllProven(problem.Frontier(new ConditionalDrawdown(0.3), 3));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ATangentTouchesTheMeasureAndStaysBelowIt(Shape shape)
    {
        ResolvedProblem problem = RandomProblem.Create(1, shape).Resolved;
        var random = new Random(2);
        double[] Point() => RandomProblem.Normalised([.. problem.Start.Select(_ => random.NextDouble())]);
        foreach (double alpha in new[] { 0, 0.05, 0.5 })
        {
            RiskMeasure measure = alpha > 0 ? new ConditionalDrawdown(alpha) : new MaximumDrawdown();
            double RiskOf(double[] weights) => measure.Evaluate(problem.Scenarios.OutcomesOf(weights));
            var tangents = new DrawdownTangents(problem, alpha);
            double[] point = Point();
            double[] other = Point();

            double risk = tangents.MoveTo(point);
            TangentPlane plane = tangents.Plane(height: 0);

            Close.To(RiskOf(point), risk, 1e-11, 1e-14);
            Close.To(risk, plane.HeightAt(point), 1e-11, 1e-14);
            Assert.True(plane.HeightAt(other) <= RiskOf(other) + 1e-14);
        }
    }

    [Fact]
    public void AFrontierHasTheSameBitsOnAnyThreads()
    {
        static double[] Weights(int threads)
        {
            var problem = Sample.Under("long only", Sample.Whole, new() { Threads = threads });
            Frontier frontier = problem.Frontier(new ConditionalDrawdown(), 20);
            Expect.AllProven(frontier);
            return [.. frontier.Points.SelectMany(point => point.Weights.Values.ToArray())];
        }

        Assert.Equal(Weights(threads: 1), Weights(threads: 3));
    }
}
