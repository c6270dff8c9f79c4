using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

public class StretchTests
{
    private static readonly ExpectedShortfall Shortfall = new();

    [Fact]
    public void AFrontierInStretchesHasTheRisksOfOneInOneAndTheSameBitsOnAnyThreads()
    {
        static double[] Weights(Frontier frontier) => [.. frontier.Points.SelectMany(p => p.Weights.Values.ToArray())];
        Frontier alone = Trace(threads: 1, stretches: 3);

        Expect.AllProven(alone);
        Expect.SameRisks(Trace(threads: 1, stretches: 1), alone, 1e-8);
        Assert.Equal(Weights(alone), Weights(Trace(threads: 2, stretches: 3)));
        Assert.Equal(Weights(alone), Weights(Trace(threads: 7, stretches: 3)));
    }

    [Fact]
    public void ProgressRisesAndArrivesOnTheCallersThread()
    {
        var listener = new Listener();

        Trace(threads: 3, stretches: 3, listener);

        Assert.All(Expect.Some(listener.Threads), thread => Assert.Equal(Environment.CurrentManagedThreadId, thread));
        Assert.Equal(listener.Fractions.Order(), listener.Fractions);
    }

    [Theory]
    [InlineData(49, 4, 0, 4)]
    [InlineData(9, 4, 0, 2)]
    [InlineData(3, 4, 0, 1)]
    [InlineData(49, 4, 20e6, 2)]
    [InlineData(49, 4, 1e9, 1)]
    public void EveryTargetIsInOneOfAsManyStretchesAsPayAndFit(int count, int wanted, double bytes, int expected)
    {
        int[] targets = [.. Enumerable.Range(0, count)];
        ResolvedProblem problem = new PortfolioProblem(RandomProblem.Plain(1, 5, 50)).Resolved;

        int[][] stretches = new Stretches(wanted, bytes).Cut(targets, problem);

        Assert.Equal(expected, stretches.Length);
        Assert.Equal(targets, stretches.SelectMany(stretch => stretch).Order());
    }

    [Theory]
    [InlineData(1, 50)]
    [InlineData(0, 29)]
    [InlineData(3, 62)]
    public void ATaperGivesTwoStretchesTheSameTime(double taper, int firstLength)
    {
        int[] targets = [.. Enumerable.Range(0, 100)];
        ResolvedProblem problem = new PortfolioProblem(RandomProblem.Plain(1, 5, 50)).Resolved;

        int[][] stretches = new Stretches(2, BytesEach: 0) { Taper = taper }.Cut(targets, problem);

        double Time(int[] stretch) => stretch.Sum(target => double.Lerp(1, taper, (target + 0.5) / 100));
        Assert.Equal(firstLength, stretches[0].Length);
        Close.To(Time(stretches[0]), Time(stretches[1]), 0.03);
        Assert.Equal(targets, stretches.SelectMany(stretch => stretch));
    }

    private static Frontier Trace(int threads, int stretches, IProgress<SolveProgress> progress = null)
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(3, 12, 300)) { Options = new() { Threads = threads } };
        var run = new SolveRun(problem.Resolved, Shortfall, progress, CancellationToken.None);
        using ObjectiveSolver solver = new StretchedShortfall(stretches).CreateSolver(run);
        return solver.Trace(20);
    }

    private sealed class StretchedShortfall(int stretches) : ConvexObjective(Shortfall)
    {
        public override Formulation Formulate(ResolvedProblem problem) =>
            new ShortfallFormulation(problem.Scenarios, Shortfall.Alpha);

        protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
            new TailEngine(TailProgram.Shortfall(run.Problem, Shortfall.Alpha, run.Token));

        protected override Stretches PlanStretches(ResolvedProblem problem) => new(stretches, BytesEach: 0);
    }

    private sealed class Listener : IProgress<SolveProgress>
    {
        public List<int> Threads { get; } = [];

        public List<double> Fractions { get; } = [];

        public void Report(SolveProgress value)
        {
            Threads.Add(Environment.CurrentManagedThreadId);
            Fractions.Add(value.Fraction);
        }
    }
}
