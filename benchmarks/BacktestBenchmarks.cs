using BenchmarkDotNet.Attributes;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Data;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// Volatility, ES, Foster-Hart and both yardsticks walked forward with a window of 260 and a step of 4, beside the
/// baseline B.
/// </summary>
[MemoryDiagnoser]
public class BacktestBenchmarks
{
    private readonly RiskMeasure[] measures = [new Volatility(), new ExpectedShortfall(), new FosterHart()];
    private ScenarioSet scenarios = null!;

    [GlobalSetup]
    public void Load()
    {
        scenarios = ScenarioFile.Read(MarketData.Path("ftse100-weekly-returns.csv")).Scenarios;

        // A window that is given up is quick, and would flatter the time.
        if (Walk().Records.Any(record => record.UnansweredWindows > 0))
        {
            throw new InvalidOperationException("A window has no answer.");
        }
    }

    [Benchmark(Baseline = true)]
    public double[] Baseline() => DualBaseline.Frontier(scenarios);

    [Benchmark]
    public Backtest Walk()
    {
        IEnumerable<Strategy> objectives = measures.Select(measure => Strategy.Minimizing(measure));
        Strategy[] strategies = [.. objectives, Strategy.EqualWeights, Strategy.InverseVolatility];
        return Backtest.Run(ReturnHistory.Of(scenarios), strategies, measures, new(Window: 260, Step: 4));
    }

    [Benchmark]
    public Differences? WalkWithIntervals() => Differences.Of(Walk());
}
