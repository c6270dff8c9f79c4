using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Each convex objective against a second way to reach its optimum.</summary>
public class ObjectiveTests
{
    private static readonly SolveOptions Reference = new() { UseReferenceEngine = true };

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void LinearMeasuresMeetTheirTextbookPrograms(Shape shape)
    {
        foreach (
            var (objective, seed) in Expect
                .Others.Where(measure => ObjectiveCatalog.Find(measure).LinearForm is not null)
                .SelectMany(objective => Expect.Seeds(6).Select(seed => (objective, seed)))
        )
        {
            var (tuned, reference) = (RandomProblem.Create(seed, shape), RandomProblem.Create(seed, shape, Reference));
            var points = Expect.OrNone(() => tuned.Frontier(objective, 3))?.Points ?? [];

            Assert.True(
                points.Count > 0
                    || Expect.OrNone(() => reference.Optimize(objective)) is null
                    || double.IsInfinity(tuned.Constraints.MinWeight)
            );
            foreach (var point in points)
            {
                var expected = reference.Optimize(objective, point.Target);
                Close.To(expected.Risk, point.Risk, 1e-7, 1e-10, $"{objective}, seed {seed}");
                Assert.Equal(
                    (SolveStatus.Optimal, SolveStatus.Optimal, Engine.OrTools),
                    (point.Status, expected.Status, expected.Engine)
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void NewtonsMethodMeetsCuttingPlanes(Shape shape)
    {
        foreach (
            var (objective, seed) in Expect.Others.SelectMany(objective =>
                Expect.Seeds(4).Select(seed => (objective, seed))
            )
        )
        {
            var problem = RandomProblem.Create(seed, shape, unlimited: false);
            if (
                ObjectiveCatalog.ToLimit(problem.Resolved, objective).Formulate(problem.Resolved)
                    is SmoothFormulation formulation
                && Expect.OrNone(() => problem.Optimize(objective)) is { } portfolio
            )
            {
                double[] planes = new CuttingPlaneEngine(problem.Resolved, objective, formulation, default)
                    .Solve(null)
                    .Weights;

                Close.To(
                    objective.Evaluate(problem.Scenarios.OutcomesOf(planes)),
                    portfolio.Risk,
                    1e-6,
                    1e-9,
                    $"{objective}, seed {seed}"
                );
                Assert.Equal(SolveStatus.Optimal, portfolio.Status);
            }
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
            Close.To(
                new PortfolioProblem(scenarios) { Options = Reference }
                    .Optimize(mix)
                    .Risk,
                new PortfolioProblem(scenarios).Optimize(spectral).Risk,
                1e-7
            );
        }
    }

    [Theory]
    [InlineData(Shape.Plain)]
    [InlineData(Shape.Weighted)]
    [InlineData(Shape.Rounded)]
    public void EveryBoundTouchesItsMeasureAndNoForgeryLiftsItAbove(Shape shape)
    {
        var random = new Random(3);
        foreach (
            var (objective, problem) in Expect.EveryConvex.SelectMany(objective =>
                Expect.Seeds(5).Select(seed => (objective, RandomProblem.Create(seed, shape).Resolved))
            )
        )
        {
            var formulation = ObjectiveCatalog.ToLimit(problem, objective).Formulate(problem);
            double[] Draw() =>
                problem.Means.Select(_ => random.NextDouble()).ToArray() is var raw
                    ? [.. raw.Select(w => w / raw.Sum())]
                    : null;
            double Risk(double[] w) => objective.Evaluate(problem.Scenarios.OutcomesOf(w));
            double Bound(double[] at, Certificate certificate, double[] w) =>
                formulation.Below(new Candidate(at, certificate, Engine.Simplex)) is var below && below.Costs is null
                    ? below.Floor
                    : (below.Costs.Zip(w, (cost, weight) => cost * weight).Sum() + below.Constant) / below.Divisor;

            double[] point = Draw();
            if (double.IsFinite(Risk(point)))
            {
                var tangent = formulation.Touch(point, Risk(point));
                Close.To(Risk(point), Bound(point, tangent, point), 1e-8, 1e-12, objective.Key);
                for (int trial = 0; trial < 20; trial++)
                {
                    double noise = Math.Pow(10, 1 - (trial % 5));
                    var forged = tangent with
                    {
                        ScenarioWeights =
                        [
                            .. tangent.ScenarioWeights.Select(q =>
                                (q * (1 + (noise * (random.NextDouble() - 0.3)))) + (noise * 1e-3 * random.NextDouble())
                            ),
                        ],
                    };
                    Assert.All([point, Draw()], w =>
                        Assert.True(Bound(point, forged, w) <= Risk(w) + 1e-11, objective.Key)
                    );
                }
            }
        }
    }

    [Fact]
    public void AMeasureThatIsNotConvexIsRefusedByName()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 3, 50));

        Assert.All<RiskMeasure>([new TailConditionalExpectation(), Spectral.From(p => 2 * p, "rising")], measure =>
            Assert.StartsWith(
                $"{measure.Title} can be measured but not minimised",
                Assert.Throws<InputException>(() => problem.Optimize(measure)).Message
            )
        );
    }

    [Fact]
    public void AnArbitrageIsUnboundedForEveryMeasureThatSeesGains()
    {
        var columns = RandomProblem.Returns(new Random(1), 4, 80);
        var problem = new PortfolioProblem(
            RandomProblem.Set([.. columns, [.. columns[0].Select((r, s) => r + (0.001 * (1 + (s % 3))))]])
        )
        {
            Constraints = Constraints.AllowShort,
        };

        foreach (
            var objective in Expect.Others.Where(objective =>
                objective is not (MeanAbsoluteDeviation or Semideviation { Threshold: null })
            )
        )
        {
            Expect.NoSolution(NoSolutionReason.Unbounded, () => problem.Optimize(objective));
        }
    }
}
