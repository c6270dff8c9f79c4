using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// What the checker shares with the engines, so that a fault in it would pass both: the vector kernels, the resolved
/// problem and the formulations. Each is held to plain loops or to a textbook program.
/// </summary>
public class SharedPartTests
{
    /// <summary>Assets and scenarios, on both sides of the widths and blocks of the kernels.</summary>
    public static TheoryData<int, int> Sizes =>
        new()
        {
            { 1, 2 },
            { 3, 7 },
            { 4, 64 },
            { 9, 131 },
            { 33, 517 },
            { 70, 2051 },
        };

    public static MatrixTheoryData<string, Shape> MeasuresAndShapes =>
        new(Catalogue.EveryConvex.Select(measure => measure.Key), [Shape.Plain, Shape.Weighted, Shape.Rounded]);

    [Theory]
    [MemberData(nameof(Sizes))]
    public void TheKernelsGiveTheMeansTheCovarianceAndTheOutcomesOfPlainLoops(int assets, int count)
    {
        var scenarios = RandomProblem.Plain(1, assets, count);
        double[] weights = RandomWeights(new Random(2), assets);
        double[,] expected = PlainLoops.Covariance(scenarios);

        var covariance = scenarios.Covariance();

        AssertClose(PlainLoops.Means(scenarios), scenarios.Means.Values);
        AssertClose(PlainLoops.Returns(scenarios, weights), scenarios.OutcomesOf(weights).Values);
        for (int i = 0; i < assets; i++)
        {
            AssertClose([.. weights.Select((_, j) => expected[i, j])], covariance.Row(i));
        }

        Close.To(new PlainRisk(scenarios, weights).Of(new Volatility()), covariance.VolatilityOf(weights), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void TheFiguresOfAnswersAreThoseOfPlainLoops(int assets, int count)
    {
        var scenarios = RandomProblem.Plain(1, assets, count);
        var problem = new PortfolioProblem(scenarios) { Constraints = new() { MinWeight = -0.05 } };

        foreach (var objective in Catalogue.MainConvex)
        {
            var points = Expect.Some(problem.Frontier(objective, 3).Points);

            Assert.All(points, point => Textbook.ConfirmFigures(problem, point));
        }
    }

    // Leverage, turnover and costs split each weight into pieces, and scenarios of probability 0 are dropped.
    [Theory]
    [InlineData(Shape.Plain)]
    [InlineData(Shape.Weighted)]
    public void AProblemSplitIntoPiecesHasTheTextbooksOptimaAndHighestMean(Shape shape)
    {
        RiskMeasure[] objectives = [new Volatility(), new MeanAbsoluteDeviation(), new WorstCase(), new Entropic()];
        foreach (var traded in Expect.Seeds(12).Select(seed => RandomProblem.Traded(seed, shape)))
        {
            // The current weights come in reverse order, and the bounds are finite so that the mean has a limit.
            var problem = new PortfolioProblem(traded.Scenarios)
            {
                Constraints = traded.Constraints with { MinWeight = Math.Max(traded.Constraints.MinWeight, -0.5) },
                Current = traded.Current.AlignTo(new AssetList(traded.Assets.Reverse()), "current"),
                CostRate = traded.CostRate,
            };
            double highest = TextbookProgram.HighestMean(problem);

            Close.To(highest, problem.AttainableMeans.Highest, 0, 1e-12);
            foreach (var objective in objectives)
            {
                var least = problem.Optimize(objective);
                var higher = problem.Optimize(objective, ReturnTarget.AtLeast((least.Mean + highest) / 2));

                Assert.All([least, higher], portfolio => Textbook.ConfirmOptimal(problem, portfolio));
            }
        }
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("es")]
    public void RiskAgainstABenchmarkIsThatOfTheExcessReturns(string name)
    {
        var scenarios = RandomProblem.Plain(2, 9, 131);
        var excess = new PortfolioProblem(RandomProblem.Set(PlainLoops.ExcessOverLast(scenarios)));
        var expected = excess.Optimize(MeasureCatalog.Parse(name));
        Textbook.ConfirmOptimal(excess, expected);

        var tracker = new PortfolioProblem(scenarios, benchmark: "S9").Optimize(MeasureCatalog.Parse(name));

        Close.To(expected.Risk, tracker.Risk, 1e-10);
        Close.To(PlainLoops.Dot(PlainLoops.Means(scenarios).AsSpan(..8), tracker.Weights.Values), tracker.Mean, 1e-12);
    }

    [Theory]
    [MemberData(nameof(MeasuresAndShapes))]
    public void EveryBoundTouchesItsMeasureAndNoForgeryLiftsItAbove(string key, Shape shape)
    {
        var measure = Catalogue.ByKey(key);
        var random = new Random(3);
        int tested = 0;
        foreach (var problem in Expect.Seeds(5).Select(seed => RandomProblem.Create(seed, shape)))
        {
            double Risk(double[] weights) => new PlainRisk(problem.Scenarios, weights).Of(measure);
            var formulation = ObjectiveCatalog.ToLimit(problem.Resolved, measure).Formulate(problem.Resolved);
            double[] point = RandomWeights(random, problem.Assets.Count);
            double risk = Risk(point);

            // A riskiness has no tangent where it is infinite.
            if (double.IsInfinity(risk))
            {
                continue;
            }

            Minorant Below(Certificate certificate) => formulation.Below(new Candidate(point, certificate, default));
            var tangent = formulation.Touch(point, risk);
            Close.To(risk, ValueAt(point, Below(tangent)), 1e-8, 1e-12);
            for (int trial = 0; trial < 20; trial++)
            {
                var forged = Below(Forge(tangent, noise: Math.Pow(10, 1 - (trial % 5)), random));
                double[] elsewhere = RandomWeights(random, point.Length);
                Assert.True(ValueAt(point, forged) <= risk + 1e-11);
                Assert.True(ValueAt(elsewhere, forged) <= Risk(elsewhere) + 1e-11);
            }

            tested++;
        }

        Assert.InRange(tested, 3, 5);
    }

    private static double[] RandomWeights(Random random, int assets) =>
        RandomProblem.Normalised([.. Enumerable.Range(0, assets).Select(_ => random.NextDouble())]);

    private static Certificate Forge(Certificate honest, double noise, Random random)
    {
        double Bent(double q) =>
            (q * (1 + (noise * (random.NextDouble() - 0.3)))) + (noise * 1e-3 * random.NextDouble());
        return honest with { ScenarioWeights = [.. honest.ScenarioWeights.Select(Bent)] };
    }

    private static double ValueAt(double[] weights, Minorant bound) =>
        bound.Costs is null ? bound.Floor : (PlainLoops.Dot(bound.Costs, weights) + bound.Constant) / bound.Divisor;

    private static void AssertClose(double[] expected, ReadOnlySpan<double> actual) =>
        Assert.Equal(expected, actual.ToArray(), (a, b) => Math.Abs(a - b) <= 1e-15);
}
