using System.Collections.Concurrent;
using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class ThreadTests
{
    private static readonly Market Data = Market.Random(1);
    private static readonly ScenarioSet Scenarios = Data.Scenarios();
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    private readonly Witness witness = new();

    [Fact]
    public void AComparisonOnOneThreadStaysOnTheCallers()
    {
        Comparison.Run(
            new PortfolioProblem(Scenarios) { Options = OneThread },
            [new Volatility(), new ExpectedShortfall()],
            null,
            witness
        );
        Assert.Equal([Environment.CurrentManagedThreadId], witness.Threads.Distinct());
    }

    [Fact]
    public void ABacktestOnOneThreadStaysOnTheCallers()
    {
        BacktestOptions walk = new ProblemRecipe { Options = OneThread }.ApplyTo(new(50, 1), Scenarios.Assets);
        Backtest.Run(
            ReturnHistory.Of(Scenarios),
            [Strategy.Minimizing(new ExpectedShortfall())],
            [new Volatility()],
            walk,
            witness
        );
        Assert.Equal([Environment.CurrentManagedThreadId], witness.Threads.Distinct());
    }

    [Fact]
    public void TheUsualBondsKeepToTheirThreadsAndCanBeCancelled()
    {
        Assert.Equal(1, BondStudy.Usual([new Volatility()], threads: 1, default).Bonds.Threads);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            BondStudy.Usual([new Volatility()], threads: 1, new CancellationToken(canceled: true))
        );
    }

    [Fact]
    public void ASlowJobHoldsUpNoOther()
    {
        using var othersDone = new CountdownEvent(199);
        bool Job(int i)
        {
            // The limit only ends the wait where a job is stuck behind this one.
            return i == 20 ? othersDone.Wait(TimeSpan.FromSeconds(60)) : othersDone.Signal();
        }

        Assert.True(Jobs.Map(200, Job, 2, null, default)[20]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void EveryFitOfABacktestHasTheEffortAndNoMoreThreadsThanAllowed(double costRate)
    {
        var recipe = new ProblemRecipe { CostRate = costRate, Options = OneThread with { Effort = 3 } };
        var allocator = new OptionsWitness();
        BacktestOptions walk = recipe.ApplyTo(new(50, 10), Scenarios.Assets);
        Backtest.Run(ReturnHistory.Of(Scenarios), [Strategy.Of(allocator)], [new Volatility()], walk);
        Assert.Equal(Enumerable.Repeat(recipe.Options, 5), allocator.Seen);
    }

    [Fact]
    public void ASearchThatWaitsForItsHoldingsGivesTheSameWalkOnEveryProcessor()
    {
        BacktestOptions Walk(SolveOptions solving) =>
            new ProblemRecipe { CostRate = 0.01, Options = solving }.ApplyTo(new(60, 20), Scenarios.Assets);
        IReadOnlyList<double> Returns(BacktestOptions walk) =>
            Backtest
                .Run(ReturnHistory.Of(Scenarios), [Strategy.Minimizing(new ValueAtRisk())], [], walk)
                .Records[0]
                .Returns;
        BacktestOptions onAll = Walk(new());

        Assert.Equal(Environment.ProcessorCount, onAll.ThreadedProblem(Scenarios, null).Options.Threads);
        Assert.Equal(Returns(Walk(OneThread)), Returns(onAll));
        Assert.Null((onAll with { Problem = (window, _) => new PortfolioProblem(window) }).ThreadedProblem);
    }

    [Fact]
    public void TheEarliestFailureIsThrownEvenIfALaterOneComesFirst()
    {
        using var laterHasFailed = new ManualResetEventSlim();
        int Job(int i)
        {
            if (i == 0)
            {
                // The limit only ends the wait where no second thread is to be had.
                laterHasFailed.Wait(TimeSpan.FromSeconds(5));
            }

            throw new InputException($"Job {i}");
        }

        var onFinish = new Listener(_ => laterHasFailed.Set());
        Assert.Equal("Job 0", Assert.Throws<InputException>(() => Jobs.Map(50, Job, 2, onFinish, default)).Message);
    }

    [Fact]
    public void NoJobStartsAfterAFailure()
    {
        List<int> started = [];
        int Job(int i)
        {
            started.Add(i);
            return i < 2 ? i : throw new InputException("Failed");
        }

        Assert.Throws<InputException>(() => Jobs.Map(50, Job, 1, null, default));
        Assert.Equal([0, 1, 2], started);
    }

    [Fact]
    public void AListenerCanCancelAndItsOwnFailureComesBackWrapped()
    {
        using var source = new CancellationTokenSource();
        var cancels = new Listener(_ =>
        {
            source.Cancel();
            source.Token.ThrowIfCancellationRequested();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Jobs.Map(50, i => i, 2, cancels, source.Token));

        var fails = new Listener(_ => throw new FormatException());
        AggregateException failure = Assert.Throws<AggregateException>(() => Jobs.Map(50, i => i, 2, fails, default));
        Assert.IsType<FormatException>(failure.InnerException);
    }

    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }

    private sealed class OptionsWitness : IAllocator
    {
        public ConcurrentBag<SolveOptions> Seen { get; } = [];

        public string Name => "Witness";

        public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default)
        {
            Seen.Add(problem.Options);
            return Allocator.EqualWeights.Allocate(problem, cancellationToken);
        }
    }

    private sealed class Witness : IProgress<double>
    {
        public ConcurrentBag<int> Threads { get; } = [];

        public void Report(double value) => Threads.Add(Environment.CurrentManagedThreadId);
    }
}
