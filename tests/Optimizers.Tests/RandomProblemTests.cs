namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Seeded families of awkward data under random bounds and rules.</summary>
public class RandomProblemTests
{
    private static readonly double[] Tails = [0.01, 0.05, 0.1, 0.5];

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheTunedSimplexMeetsOrToolsWithoutAFallback(Shape shape)
    {
        foreach (int seed in Expect.Seeds(40))
        {
            var measure = new ExpectedShortfall(Tails[seed % Tails.Length]);
            var tuned = Expect.OrNone(() => RandomProblem.Create(seed, shape).Frontier(measure, 5));
            var reference = Expect.OrNone(() =>
                RandomProblem.Create(seed, shape, new() { UseReferenceEngine = true }).Frontier(measure, 5)
            );

            Assert.Equal(reference?.Points.Count, tuned?.Points.Count);
            foreach (var (expected, actual) in (reference?.Points ?? []).Zip(tuned?.Points ?? []))
            {
                Close.To(expected.Risk, actual.Risk, 1e-7, 1e-10, $"seed {seed}");
                Close.To(expected.Mean, actual.Mean, 1e-7, 1e-10, $"seed {seed}");
                Assert.Equal((Engine.OrTools, Engine.Simplex), (expected.Engine, actual.Engine));
                Expect.Proven(actual);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ConvexFrontiersAreProvenConvexAndUnbeaten(Shape shape)
    {
        foreach (int seed in Expect.Seeds(40))
        {
            var problem = RandomProblem.Create(seed, shape);
            var frontiers = Expect
                .Convex.Select(objective => Expect.OrNone(() => problem.Frontier(objective, 6)))
                .OfType<Frontier>()
                .ToList();
            var everyPoint = frontiers.SelectMany(frontier => frontier.Points).ToList();
            foreach (var frontier in frontiers)
            {
                var points = frontier.Points;
                Assert.All(points, Expect.Proven);
                for (int i = 1; i < points.Count - 1; i++)
                {
                    Assert.True(
                        points[i].Risk <= ((points[i - 1].Risk + points[i + 1].Risk) / 2) + 1e-9,
                        $"{frontier.Objective} bends the wrong way, seed {seed}."
                    );
                }

                // The other objectives' portfolios are feasible too, so none may be below a bound.
                foreach (
                    var (point, rival) in points.SelectMany(point =>
                        everyPoint.Where(rival => rival.Mean >= point.Mean).Select(rival => (point, rival))
                    )
                )
                {
                    Assert.True(
                        problem.RiskOf(frontier.Objective, rival.Weights) >= point.LowerBound - 1e-9,
                        $"{frontier.Objective} is beaten, seed {seed}."
                    );
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ExactMeansTraceTheInefficientBranchToo(Shape shape)
    {
        foreach (int seed in Expect.Seeds(20))
        {
            var problem = RandomProblem.Create(seed, shape, unlimited: false);
            var targets = ReturnTarget.Range(
                problem.AttainableMeans.Lowest,
                problem.AttainableMeans.Highest,
                5,
                exact: true
            );
            foreach (var objective in Expect.Convex)
            {
                var points = Expect.OrNone(() => problem.Frontier(objective, targets))?.Points ?? [];

                Assert.True(objective is FosterHart || points.Count == 5);
                Assert.All(points, Expect.Proven);
                Assert.All(points, point => Assert.Equal(point.Target!.Value.Mean, point.Mean, 1e-11));
            }
        }
    }

    [Fact]
    public void LargerProblemsNeedNoFallback()
    {
        foreach (
            var problem in Enum.GetValues<Shape>()
                .Select(shape => RandomProblem.Create(1, shape, size: 5, unlimited: false))
        )
        {
            Assert.All(Expect.Convex.SelectMany(objective => problem.Frontier(objective, 8).Points), Expect.Proven);
        }
    }
}
