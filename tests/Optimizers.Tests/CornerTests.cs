using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Corners;
using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>The exact frontiers of the piecewise linear measures.</summary>
public class CornerTests
{
    private static readonly ExpectedShortfall Shortfall = new();
    private static readonly string[] Measures = ["es:0.05", "es:0.25", "worst", "mad", "lpm"];

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void CornersAndTheirMixesAreWhatOrToolsFinds(Shape shape)
    {
        foreach ((int seed, string key) in Measures.Index())
        {
            Confirm(RandomProblem.Create(seed, shape, unlimited: false), MeasureCatalog.Parse(key), segments: 4);
        }
    }

    [Theory]
    [InlineData("long only")]
    [InlineData("sectors")]
    [InlineData("130/30")]
    [InlineData("rebalance")]
    public void EveryLinearMandateHasCorners(string mandate)
    {
        var problem = Sample.Under(mandate, Sample.Part(24, 200));

        Assert.InRange(Confirm(problem, Shortfall, segments: 6).Points.Count, 20, 1000);
    }

    [Fact]
    public void TheCornersAgainstABenchmarkAreThoseOfTheExcessReturns()
    {
        var scenarios = RandomProblem.Plain(3, 6, 60);
        var excess = new PortfolioProblem(RandomProblem.Set(PlainLoops.ExcessOverLast(scenarios)));

        Frontier tracker = new PortfolioProblem(scenarios, benchmark: "S6").Corners(Shortfall);

        Expect.AllProven(tracker);
        Expect.SameRisks(Confirm(excess, Shortfall, segments: 1000), tracker, 1e-10);
    }

    [Fact]
    public void ScenariosThatASolveWouldScreenHaveCornersToo()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(2, 5, Screen.LeastScenarios + 100));

        Assert.InRange(Confirm(problem, Shortfall, segments: 2).Points.Count, 100, 10_000);
    }

    [Fact]
    public void TheFtseFrontierIsStraightBetweenItsCorners()
    {
        var problem = new PortfolioProblem(RealData.Scenarios(RealData.Ftse));
        var corners = Confirm(problem, Shortfall, segments: 2).Points;

        foreach (var point in problem.Frontier(Shortfall, 200).Points)
        {
            int next = Math.Clamp(corners.Count(corner => corner.Mean < point.Mean), 1, corners.Count - 1);
            double share = (point.Mean - corners[next - 1].Mean) / (corners[next].Mean - corners[next - 1].Mean);
            Close.To(point.Risk, double.Lerp(corners[next - 1].Risk, corners[next].Risk, share), 1e-9);
        }
    }

    // With a share x of the second asset, the losses are 1 - 2x, 2x - 1, 6x - 4 and a gain. Each is there twice, and so
    // is each asset. The worst is least at x = 1/2, and bends where 6x - 4 overtakes 2x - 1.
    [Fact]
    public void RepeatedAssetsAndScenariosAddNoCorner()
    {
        double[] first = [-1, 1, 4, 1, -1, 1, 4, 1];
        double[] second = [1, -1, -2, 11, 1, -1, -2, 11];
        var problem = new PortfolioProblem(RandomProblem.Set([first, second, first, second]));

        var corners = problem.Corners(new WorstCase()).Points;

        Assert.Equal([1.75, 2, 2.25], corners.Select(corner => Math.Round(corner.Mean, 12)));
        Assert.Equal([0, 0.5, 2], corners.Select(corner => Math.Round(corner.Risk, 12)));
    }

    // ES scales with the share that is not in cash, so the frontier runs straight to the portfolio of the best ratio.
    [Fact]
    public void FromCashWhereAllScenariosTieOneSegmentLeadsToTheBestRatio()
    {
        double[][] risky = RandomProblem.Returns(new Random(4), 8, 300);
        var problem = new PortfolioProblem(RandomProblem.Set([.. risky, new double[300]]));
        var best = new PortfolioProblem(RandomProblem.Set(risky)).Optimize(Shortfall, Goal.BestRatio(0));

        var corners = Confirm(problem, Shortfall, segments: 3).Points;

        Assert.Equal(1, corners[0].Weights["S9"], 1e-12);
        Assert.Equal(0, corners[1].Weights["S9"], 1e-12);
        Close.To(best.Mean / best.Risk, corners[1].Mean / corners[1].Risk, 1e-6);
    }

    // All scenarios tie at the hedge, and some of its bases are ill-conditioned.
    [Fact]
    public void APerfectHedgeIsOneCorner()
    {
        foreach (int seed in Expect.Seeds(100))
        {
            double[][] returns = RandomProblem.Returns(new Random(seed), 2 + (seed % 4), 100);
            var problem = new PortfolioProblem(RandomProblem.Set([.. returns, [.. returns[0].Select(x => -x)]]));

            var corners = problem.Corners(MeasureCatalog.Parse(Measures[seed % Measures.Length])).Points;

            Assert.All(corners, Expect.Proven);
            Assert.InRange(corners.Count(corner => Math.Abs(corner.Risk) < 1e-6), 0, 1);
        }
    }

    [Fact]
    public void AmongPortfoliosOfLeastRiskTheFirstCornerHasTheHighestMean()
    {
        var problem = new PortfolioProblem(
            RandomProblem.Set([
                [-1, 1, 1],
                [-1, 2, 3],
                [-1, 2, 1],
            ])
        );

        var only = Assert.Single(problem.Corners(new WorstCase()).Points);

        Assert.Equal(1, only.Weights["S2"]);
    }

    [Fact]
    public void WithUnlimitedShortsTheFrontierGoesOnAlongTheLastLine()
    {
        double[][] returns = RandomProblem.Returns(new Random(5), 4, 80);
        var problem = new PortfolioProblem(RandomProblem.Set([.. returns, returns[0]]))
        {
            Constraints = Constraints.AllowShort,
        };

        Frontier frontier = problem.Corners(Shortfall);

        Expect.AllProven(frontier);
        Assert.Contains(CornerFrontier.EndlessNote, frontier.Notes);
        ConfirmMix(problem, frontier.Points[^2], frontier.Points[^1], share: 30);
    }

    [Fact]
    public void ACertificateProvesItsOwnSegmentAndNoneThatSkipsACorner()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 4, 40));
        var corners = problem.Corners(Shortfall).Points;
        var checker = new Checker(problem.Resolved, Shortfall, new ShortfallFormulation(problem.Scenarios, 0.05));
        double between = (corners[1].Mean + corners[2].Mean) / 2;
        var candidate = new TailEngine(TailProgram.Shortfall(problem.Resolved, 0.05, default)).Solve(between);

        bool Proves(Portfolio earlier) =>
            checker.CheckSegment(earlier, candidate, ReturnTarget.AtLeast(between)).ProvesEarlier;

        Assert.True(Proves(corners[1]));
        Assert.False(Proves(corners[0]));
    }

    [Fact]
    public void ProgressRisesAndTheWalkCanBeCancelled()
    {
        var problem = new PortfolioProblem(Sample.Part(24, 200));
        using var source = new CancellationTokenSource();
        var listener = new CancelsHalfway(source);

        Assert.ThrowsAny<OperationCanceledException>(() => problem.Corners(Shortfall, listener, source.Token));

        Assert.Equal(listener.Fractions.Order(), listener.Fractions);
        Assert.InRange(listener.Fractions[^1], 0.5, 0.99);
    }

    [Fact]
    public void WhatHasNoCornersIsRefusedWithTheReason()
    {
        var scenarios = RandomProblem.Plain(1, 4, 40);
        var few = new PortfolioProblem(scenarios) { Constraints = new() { MaxAssets = 2 } };
        var reference = new PortfolioProblem(scenarios) { Options = new() { UseReferenceEngine = true } };
        var arbitrage = new PortfolioProblem(
            RandomProblem.Set([
                [0.01, -0.02],
                [0.02, -0.01],
            ])
        )
        {
            Constraints = Constraints.AllowShort,
        };

        Expect.Refused("not for Foster-Hart", () => new PortfolioProblem(scenarios).Corners(new FosterHart()));
        Expect.Refused("not made of corners", () => few.Corners(Shortfall));
        Expect.Refused("Use the default engine", () => reference.Corners(Shortfall));
        Expect.NoSolution(NoSolutionReason.Unbounded, () => arbitrage.Corners(Shortfall));
    }

    [Fact]
    public void TheMessagesNameEveryMeasureThatHasCorners()
    {
        static bool HasCorners(string name) => ObjectiveCatalog.Find(MeasureCatalog.Parse(name)) is ICornerObjective;
        string[] named = ICornerObjective.Names.Split([", ", " and "], StringSplitOptions.None);

        Assert.Equal(MeasureCatalog.Names.Where(HasCorners).Order(), named.Order());
    }

    // Every corner is proven and bends the frontier. Some segments, evenly spread, are held to OR-Tools.
    private static Frontier Confirm(PortfolioProblem problem, RiskMeasure measure, int segments)
    {
        Frontier frontier = problem.Corners(measure);
        var corners = frontier.Points;
        Expect.AllProven(frontier);
        Assert.DoesNotContain(SimplexCorners.UnprovenNote, corners.SelectMany(corner => corner.Notes));
        Close.To(TextbookProgram.LeastRisk(problem, measure), corners[0].Risk, 1e-7, 1e-10);
        Close.To(TextbookProgram.HighestMean(problem), corners[^1].Mean, 1e-8, 1e-12);

        double slope = 0;
        for (int i = 1; i < corners.Count; i++)
        {
            double next = (corners[i].Risk - corners[i - 1].Risk) / (corners[i].Mean - corners[i - 1].Mean);
            Assert.True(corners[i].Mean > corners[i - 1].Mean + 1e-14, $"Corner {i} repeats the one before.");
            Assert.True(next > slope + (1e-12 * (1 + slope)), $"The frontier does not bend at corner {i - 1}.");
            slope = next;
        }

        for (int i = 1; i < corners.Count; i += 1 + (corners.Count / segments))
        {
            Textbook.ConfirmOptimal(problem, corners[i]);
            ConfirmMix(problem, corners[i - 1], corners[i], share: 0.4);
        }

        return frontier;
    }

    private static void ConfirmMix(PortfolioProblem problem, Portfolio low, Portfolio high, double share)
    {
        double[] mix = [.. low.Weights.Zip(high.Weights, (from, to) => double.Lerp(from.Value, to.Value, share))];
        var target = ReturnTarget.AtLeast(double.Lerp(low.Mean, high.Mean, share));
        double least = TextbookProgram.LeastRisk(problem, low.Objective, target);

        Assert.True(PlainLoops.Comply(problem, mix, slack: 1e-9));
        Close.To(target.Mean, PlainLoops.Mean(problem, mix), 1e-11, 1e-13);
        Close.To(least, new PlainRisk(problem.Scenarios, mix).Of(low.Objective), 1e-7, 1e-10);
        Close.To(least, double.Lerp(low.Risk, high.Risk, share), 1e-7, 1e-10);
    }

    private sealed class CancelsHalfway(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public List<double> Fractions { get; } = [];

        public void Report(SolveProgress value)
        {
            Fractions.Add(value.Fraction);
            if (value.Fraction >= 0.5)
            {
                source.Cancel();
            }
        }
    }
}
