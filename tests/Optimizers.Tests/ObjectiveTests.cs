using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Each convex objective against a second way to reach its optimum.</summary>
public class ObjectiveTests
{
    private static readonly SolveOptions Reference = new() { UseReferenceEngine = true };

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(Shapes))]
    public void LinearMeasuresMeetTheReferenceEngine(Shape shape)
    {
        var linear = Catalogue.OtherConvex.Where(measure => ObjectiveCatalog.Find(measure).LinearForm is not null);
        foreach (var objective in Expect.Some(linear))
        {
            var tally = new SolveTally();
            foreach (int seed in Expect.Seeds(6))
            {
                var reference = RandomProblem.Create(seed, shape, Reference);
                foreach (var point in tally.Frontier(RandomProblem.Create(seed, shape), objective, 3))
                {
                    var expected = reference.Optimize(objective, point.Target);

                    Close.To(expected.Risk, point.Risk, 1e-7, 1e-10, $"{objective}, seed {seed}");
                    Assert.Equal(SolveStatus.Optimal, point.Status);
                    Assert.Equal((SolveStatus.Optimal, Engine.OrTools), (expected.Status, expected.Engine));
                }
            }

            tally.AssertSolvedAtLeast(1);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void NewtonsMethodMeetsCuttingPlanes(Shape shape)
    {
        foreach (var objective in Expect.Some(Catalogue.OtherConvex.Where(PlainRisk.IsSmooth)))
        {
            var tally = new SolveTally();
            foreach (int seed in Expect.Seeds(4))
            {
                var problem = RandomProblem.Create(seed, shape, unlimited: false);
                if (tally.LeastRisk(problem, objective) is not { } portfolio)
                {
                    continue;
                }

                var formulation = (SmoothFormulation)
                    ObjectiveCatalog.ToLimit(problem.Resolved, objective).Formulate(problem.Resolved);
                var planes = new CuttingPlaneEngine(problem.Resolved, objective, formulation, default).Solve(null);

                double least = objective.Evaluate(problem.Scenarios.OutcomesOf(planes.Weights));
                Close.To(least, portfolio.Risk, 1e-6, 1e-9, $"{objective}, seed {seed}");
                Assert.Equal(SolveStatus.Optimal, portfolio.Status);
            }

            tally.AssertSolvedAtLeast(0.75);
        }
    }

    [Fact]
    public void AnExponentialSpectrumMeetsItsMixOfShortfalls()
    {
        // On T equally likely scenarios, a spectrum with the weights φ[1] ≥ φ[2] ≥ ... is the mix of ES at k/T with the
        // weights k (φ[k] - φ[k + 1]).
        const int Count = 25;
        var spectral = new Spectral(8);
        double Weight(int k) =>
            k > Count ? 0 : spectral.WeightUpTo((double)k / Count) - spectral.WeightUpTo((k - 1.0) / Count);
        var mix = Spectral.Mix(
            Enumerable.Range(1, Count).Select(k => ((double)k / Count, k * (Weight(k) - Weight(k + 1))))
        );

        foreach (var scenarios in Expect.Seeds(10).Select(seed => RandomProblem.Plain(seed, 6, Count)))
        {
            var onOrTools = new PortfolioProblem(scenarios) { Options = Reference };

            Close.To(onOrTools.Optimize(mix).Risk, new PortfolioProblem(scenarios).Optimize(spectral).Risk, 1e-7);
        }
    }

    [Fact]
    public void AMeasureThatIsNotConvexIsRefusedByName()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 3, 50));
        RiskMeasure[] measures = [new TailConditionalExpectation(), Spectral.From(p => 2 * p, "rising")];

        foreach (var measure in measures)
        {
            var refusal = Assert.Throws<InputException>(() => problem.Optimize(measure));
            Assert.StartsWith($"{measure.Title} can be measured but not minimised", refusal.Message);
        }
    }

    [Fact]
    public void AnArbitrageIsUnboundedForEveryMeasureThatSeesGains()
    {
        static bool SeesGains(RiskMeasure measure) =>
            measure is not (MeanAbsoluteDeviation or Semideviation { Threshold: null });
        var columns = RandomProblem.Returns(new Random(1), 4, 80);
        double[] alwaysBetter = [.. columns[0].Select((r, s) => r + (0.001 * (1 + (s % 3))))];
        var scenarios = RandomProblem.Set([.. columns, alwaysBetter]);
        var problem = new PortfolioProblem(scenarios) { Constraints = Constraints.AllowShort };

        foreach (var objective in Catalogue.OtherConvex.Where(SeesGains))
        {
            Expect.NoSolution(NoSolutionReason.Unbounded, () => problem.Optimize(objective));
        }
    }
}
