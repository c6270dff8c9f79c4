using BenchmarkDotNet.Attributes;
using PortfolioOpt.Data;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// The 50-point frontiers of the further objectives, and some mandates, beside the baseline B. Checks are included.
/// </summary>
public class ObjectiveBenchmarks
{
    private static readonly Constraints TenHoldings = new() { MaxAssets = 10, MinHolding = 0.01 };

    private ScenarioSet scenarios = null!;
    private AssetVector means = null!;
    private CovarianceMatrix covariance = null!;

    [GlobalSetup]
    public void Load()
    {
        scenarios = ScenarioFile.Read(MarketData.Path("ftse100-weekly-returns.csv")).Scenarios;
        means = AssetVectorFile.Read(MarketData.Path("orlib-ftse-means.csv"));
        covariance = CovarianceFile.Read(MarketData.Path("orlib-ftse-covariance.csv"));
    }

    [Benchmark(Baseline = true)]
    public double[] Baseline() => DualBaseline.Frontier(scenarios);

    [Benchmark]
    public Frontier Expectile() => Trace("expectile");

    [Benchmark]
    public Frontier AbsoluteDeviation() => Trace("mad");

    [Benchmark]
    public Frontier Worst() => Trace("worst");

    [Benchmark]
    public Frontier Semideviation() => Trace("semideviation");

    [Benchmark]
    public Frontier AumannSerrano() => Trace("aumann-serrano");

    [Benchmark]
    public Frontier Entropic() => Trace("entropic");

    [Benchmark]
    public Frontier EntropicVar() => Trace("entropic-var");

    [Benchmark]
    public Frontier ConditionalDrawdown() => Trace("cdar");

    [Benchmark]
    public Frontier MaximumDrawdown() => Trace("max-drawdown");

    [Benchmark]
    public Frontier Spectral() => Trace("spectral");

    [Benchmark]
    public Portfolio VolatilityUnderShortfallLimit() =>
        new PortfolioProblem(scenarios)
        {
            Constraints = new() { RiskLimits = [new(new ExpectedShortfall(0.01), 0.053)] },
        }.Optimize(new Volatility());

    [Benchmark]
    public Portfolio TenHoldingsLeastRisk() => WithTenHoldings().Optimize(new Volatility());

    [Benchmark]
    public Portfolio TenHoldingsAtTarget() => WithTenHoldings().Optimize(new Volatility(), ReturnTarget.AtLeast(0.004));

    private PortfolioProblem WithTenHoldings() => new(means, covariance) { Constraints = TenHoldings };

    private Frontier Trace(string measure) => new PortfolioProblem(scenarios).Frontier(MeasureCatalog.Parse(measure));
}
