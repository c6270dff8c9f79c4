using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Growth;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Engines.Quadratic;
using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Answers spoiled on purpose.</summary>
public class CheckerTests
{
    public static TheoryData<string> Objectives => ["volatility", "es", "fh"];

    private static PortfolioProblem Problem(int seed) =>
        new(RandomProblem.Plain(seed, 6, 120))
        {
            Constraints = new()
            {
                MaxWeight = 0.4,
                Rules = [LinearRule.Group("First", ["S1", "S2"], max: 0.45), LinearRule.Bound("S3", min: 0.01)],
            },
        };

    private static (Checker Checker, IConvexEngine Engine) Parts(PortfolioProblem problem, string objective)
    {
        var resolved = problem.Resolved;
        var measure = MeasureCatalog.Parse(objective);
        IConvexEngine engine = objective switch
        {
            "volatility" => new CriticalLineEngine(resolved, default),
            "es" => new TailEngine(TailProgram.Shortfall(resolved, 0.05, default)),
            _ => new FosterHartEngine(resolved, careful: false, default),
        };
        return (
            new Checker(resolved, measure, ObjectiveCatalog.ToLimit(resolved, measure).Formulate(resolved)),
            engine
        );
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void EveryKindOfBrokenLimitIsNamed(string objective)
    {
        var (checker, engine) = Parts(Problem(1), objective);
        var sound = engine.Solve(null);
        string Fault(double[] weights, ReturnTarget? target = null) =>
            checker.Check(sound with { Weights = weights }, target).Fault;

        Assert.Null(Fault(sound.Weights));
        Assert.Contains("budget", Fault([.. sound.Weights.Select(w => w * (1 - 1e-8))]));
        Assert.Contains("each weight", Fault([-1e-8, 0.2, 0.2, 0.2, 0.2, 0.2 + 1e-8]));
        Assert.Contains("each weight", Fault([0, 0, 0.4 + 1e-8, 0.2, 0.2, 0.2 - 1e-8]));
        Assert.Contains("First <= 0.45", Fault([0.25, 0.2 + 1e-8, 0.15, 0.2, 0.2 - 1e-8, 0]));
        Assert.Contains("S3 >= 0.01", Fault([0.2, 0.2, 0, 0.2, 0.2, 0.2]));
        Assert.Contains("not finite", Fault([double.NaN, 0.2, 0.2, 0.2, 0.2, 0.2]));
        double mean = checker.Check(sound, null).Portfolio.Mean;
        Assert.Contains("target", Fault(sound.Weights, ReturnTarget.AtLeast(mean + 1e-9)));
        Assert.Contains("target", Fault(sound.Weights, ReturnTarget.Exactly(mean - 1e-9)));
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void FeasibleWeightsNearTheOptimumAreNotCalledOptimal(string objective)
    {
        foreach (var problem in Expect.Seeds(20).Select(Problem))
        {
            var (checker, engine) = Parts(problem, objective);
            var sound = engine.Solve(null);
            double[] top = engine.Solve(problem.AttainableMeans.Highest).Weights;
            double[] nearby = [.. sound.Weights.Zip(top, (a, b) => double.Lerp(a, b, 0.01))];

            var spoiled = checker.Check(sound with { Weights = nearby }, null).Portfolio;

            Assert.Equal(SolveStatus.Feasible, spoiled.Status);
            Assert.True(spoiled.LowerBound <= checker.Check(sound, null).Portfolio.Risk + 1e-14);
        }
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void NoForgedCertificateProvesMoreThanIsTrue(string objective)
    {
        var random = new Random(7);
        foreach (var problem in Expect.Seeds(10).Select(Problem))
        {
            var (checker, engine) = Parts(problem, objective);
            double least = checker.Check(engine.Solve(null), null).Portfolio.Risk;

            // The optimum of a higher target, passed off as the least risk, with its dual solution bent at random.
            double meanAtLeastRisk = problem.Optimize(MeasureCatalog.Parse(objective)).Mean;
            var other = engine.Solve((meanAtLeastRisk + problem.AttainableMeans.Highest) / 2);
            for (int trial = 0; trial < 60; trial++)
            {
                double noise = Math.Pow(10, -(trial % 6));
                double factor = trial % 3 == 0 ? 3 * random.NextDouble() : 1;
                double[] Bent(double[] values) =>
                    [.. values.Select(value => factor * value * (1 + (4 * noise * (random.NextDouble() - 0.5))))];
                var forged = other.Certificate with
                {
                    ScenarioWeights = Bent(other.Certificate.ScenarioWeights),
                    RowPrices = Bent(other.Certificate.RowPrices),
                };

                var verdict = checker.Check(other with { Certificate = forged }, null).Portfolio;

                Assert.Equal(SolveStatus.Feasible, verdict.Status);
                Assert.True(verdict.LowerBound <= least + 1e-14);
            }
        }
    }

    [Fact]
    public void ASolverBoundAboveTheRiskIsRefused()
    {
        var resolved = Problem(1).Resolved;
        var checker = new Checker(resolved, new ValueAtRisk(), new QuantileFormulation(resolved, new ValueAtRisk()));
        var overstated = new Candidate(resolved.Start, new Certificate { SolverBound = 1 }, Engine.Milp);

        Assert.Contains("above the risk", checker.Check(overstated, null).Fault);
    }

    [Theory]
    [InlineData("infeasible")]
    [InlineData("suboptimal")]
    [InlineData("breakdown")]
    public void AFailedCheckHandsThePointToOrToolsAndSaysSo(string spoil)
    {
        var problem = Problem(2);
        var resolved = problem.Resolved;
        ConvexSolver Solver(Func<IConvexEngine> fallback) =>
            new(
                new SolveRun(resolved, new ExpectedShortfall(), null, default),
                new ShortfallFormulation(resolved.Scenarios, 0.05),
                new Spoiler(problem, spoil),
                fallback
            );
        using var rescued = Solver(() =>
            new ReferenceEngine(resolved, ObjectiveCatalog.Find(new ExpectedShortfall()).LinearForm, default)
        );
        using var alone = Solver(null);

        var portfolio = rescued.Trace(1).Points[0];

        Assert.Equal((Engine.OrTools, SolveStatus.Optimal), (portfolio.Engine, portfolio.Status));
        Assert.Contains(ConvexSolver.FallbackNote, portfolio.Notes);
        Close.To(problem.Optimize(new ExpectedShortfall()).Risk, portfolio.Risk, 1e-9);
        if (spoil == "suboptimal")
        {
            Assert.Equal(SolveStatus.Feasible, alone.Trace(1).Points[0].Status);
        }
        else
        {
            Assert.Throws<SolveFailedException>(() => alone.Trace(1));
        }
    }

    private sealed class Spoiler(PortfolioProblem problem, string spoil) : IConvexEngine
    {
        public Candidate Solve(double? mean) =>
            Parts(problem, "es").Engine.Solve(mean) with
            {
                Weights = spoil switch
                {
                    "infeasible" => new double[6],
                    "suboptimal" => problem.Resolved.Start,
                    _ => throw new SolveFailedException("a test"),
                },
            };

        public double[] BreakTie() => null;
    }
}
