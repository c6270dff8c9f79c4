using System.Collections.Concurrent;
using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class ThreadTests
{
    private static readonly Market Data = Market.Random(1);
    private static readonly ScenarioSet Scenarios = ScenarioSet.WrapColumns(Data.Names, Data.Columns);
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

    private sealed class Witness : IProgress<double>
    {
        public ConcurrentBag<int> Threads { get; } = [];

        public void Report(double value) => Threads.Add(Environment.CurrentManagedThreadId);
    }
}
