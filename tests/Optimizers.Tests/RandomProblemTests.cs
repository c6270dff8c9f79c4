namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Seeded families of awkward data under random bounds and rules.</summary>
public class RandomProblemTests
{
    private static readonly double[] Tails = [0.01, 0.05, 0.1, 0.5];

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(Shapes))]
    public void TheTunedSimplexMeetsOrToolsWithoutAFallback(Shape shape)
    {
        var tally = new SolveTally();
        foreach (int seed in Expect.Seeds(40))
        {
            var measure = new ExpectedShortfall(Tails[seed % Tails.Length]);
            var onOrTools = RandomProblem.Create(seed, shape, new() { UseReferenceEngine = true });

            var tuned = tally.Frontier(RandomProblem.Create(seed, shape), measure, 5);
            var reference = tally.Frontier(onOrTools, measure, 5);

            Assert.Equal(reference.Count, tuned.Count);
            foreach (var (expected, actual) in reference.Zip(tuned))
            {
                Close.To(expected.Risk, actual.Risk, 1e-7, 1e-10, $"seed {seed}");
                Close.To(expected.Mean, actual.Mean, 1e-7, 1e-10, $"seed {seed}");
                Assert.Equal((Engine.OrTools, Engine.Simplex), (expected.Engine, actual.Engine));
                Expect.Proven(actual);
            }
        }

        tally.AssertSolvedAtLeast(LeastShare(shape));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ConvexFrontiersAreProvenConvexAndUnbeaten(Shape shape)
    {
        var tallies = Catalogue.MainConvex.ToDictionary(objective => objective, _ => new SolveTally());
        foreach (int seed in Expect.Seeds(40))
        {
            var problem = RandomProblem.Create(seed, shape);

            var frontiers = tallies.Select(tally => tally.Value.Frontier(problem, tally.Key, 6)).ToList();

            var everyPoint = frontiers.SelectMany(points => points).ToList();
            Assert.All(everyPoint, Expect.Proven);
            Assert.All(frontiers, points => AssertConvex(points, seed));
            Assert.All(everyPoint, point => AssertUnbeaten(problem, point, everyPoint, seed));
        }

        Assert.All(tallies.Values, tally => tally.AssertSolvedAtLeast(LeastShare(shape)));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ExactMeansTraceTheInefficientBranchToo(Shape shape)
    {
        foreach (var objective in Catalogue.MainConvex)
        {
            var tally = new SolveTally();
            foreach (int seed in Expect.Seeds(20))
            {
                var problem = RandomProblem.Create(seed, shape, unlimited: false);
                var (lowest, highest) = problem.AttainableMeans;
                var targets = ReturnTarget.Range(lowest, highest, 5, exact: true);

                var points = tally.Frontier(problem, objective, targets);

                // Foster-Hart riskiness is infinite at a mean of 0 or less, unless nothing can be lost.
                int finite = objective is FosterHart ? targets.Count(target => target.Mean > 1e-12) : 5;
                Assert.InRange(points.Count, finite, 5);
                Assert.All(points, Expect.Proven);
                Assert.All(points, point => Assert.Equal(point.Target!.Value.Mean, point.Mean, 1e-11));
            }

            tally.AssertSolvedAtLeast(objective is FosterHart ? 0.9 : 1);
        }
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(Shapes))]
    public void LargerProblemsNeedNoFallback(Shape shape)
    {
        var problem = RandomProblem.Create(1, shape, size: 5, unlimited: false);

        Assert.All(Catalogue.MainConvex, objective => Expect.AllProven(problem.Frontier(objective, 8)));
    }

    // With more assets than scenarios, a mandate with unlimited shorts often holds an arbitrage.
    private static double LeastShare(Shape shape) => shape == Shape.Wide ? 0.8 : 0.9;

    private static void AssertConvex(IReadOnlyList<Portfolio> points, int seed)
    {
        for (int i = 1; i < points.Count - 1; i++)
        {
            double chord = (points[i - 1].Risk + points[i + 1].Risk) / 2;
            Assert.True(points[i].Risk <= chord + 1e-9, $"{points[i].Objective} bends the wrong way, seed {seed}.");
        }
    }

    // The other objectives' portfolios are feasible too, so none with the same mean or more may be below the bound.
    private static void AssertUnbeaten(PortfolioProblem problem, Portfolio point, List<Portfolio> rivals, int seed)
    {
        foreach (var rival in rivals.Where(rival => rival.Mean >= point.Mean))
        {
            double risk = problem.RiskOf(point.Objective, rival.Weights);
            Assert.True(risk >= point.LowerBound - 1e-9, $"{point.Objective} is beaten, seed {seed}.");
        }
    }
}
