using BenchmarkDotNet.Attributes;
using PortfolioOpt.Data;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// Each objective beside the baseline B. Every call starts from the scenarios and includes the check of each point.
/// </summary>
[MemoryDiagnoser]
public class FrontierBenchmarks
{
    private ScenarioSet scenarios = null!;

    [GlobalSetup]
    public void Load()
    {
        scenarios = ScenarioFile.Read(MarketData.Path("ftse100-weekly-returns.csv")).Scenarios;
        DualBaseline.RequireAgreement(Baseline(), ShortfallFrontier());
    }

    [Benchmark(Baseline = true)]
    public double[] Baseline() => DualBaseline.Frontier(scenarios);

    [Benchmark]
    public Frontier ShortfallFrontier() => new PortfolioProblem(scenarios).Frontier(new ExpectedShortfall());

    [Benchmark]
    public Frontier ShortfallCorners() => new PortfolioProblem(scenarios).Corners(new ExpectedShortfall());

    [Benchmark]
    public Frontier VolatilityFrontier() => new PortfolioProblem(scenarios).Frontier(new Volatility());

    [Benchmark]
    public Frontier VolatilityCorners() => new PortfolioProblem(scenarios).CornerPortfolios();

    [Benchmark]
    public Frontier FosterHartFrontier() => new PortfolioProblem(scenarios).Frontier(new FosterHart());

    [Benchmark]
    public Portfolio LeastValueAtRisk() => new PortfolioProblem(scenarios).Optimize(new ValueAtRisk());

    [Benchmark]
    public Frontier ValueAtRiskFrontier() => new PortfolioProblem(scenarios).Frontier(new ValueAtRisk());
}
