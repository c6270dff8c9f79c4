using BenchmarkDotNet.Attributes;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Benchmarks.Scale;

/// <summary>
/// Frontiers of 200 assets and 10,000 scenarios beside B. With short positions every asset is held, and the basis is
/// full.
/// </summary>
public class AgainstOrTools
{
    private static readonly Work Shortfall = new("es", 200, 10_000);
    private static readonly Work FosterHart = Shortfall with { Objective = "fh" };
    private static readonly Constraints Limited = new() { MinWeight = -0.05, MaxWeight = 0.1 };

    private ScenarioSet scenarios = null!;
    private ScenarioSet lowMeans = null!;
    private double[] baseline = [];

    [GlobalSetup]
    public void Draw()
    {
        scenarios = Shortfall.Draw();
        lowMeans = FactorScenarios.Draw(Shortfall.Assets, Shortfall.Scenarios, highestMean: 0.0015);
    }

    [GlobalCleanup(Target = nameof(Baseline))]
    public void Compare() => DualBaseline.RequireAgreement(baseline, ShortfallFrontier());

    [Benchmark(Baseline = true)]
    public double[] Baseline() => baseline = DualBaseline.Frontier(scenarios);

    [Benchmark]
    public Frontier ShortfallFrontier() => Shortfall.Solve(scenarios);

    [Benchmark]
    public Frontier FosterHartFrontier() => FosterHart.Solve(scenarios);

    /// <summary>Low means lift the riskiness off the worst loss, so that every point needs Newton's method.</summary>
    [Benchmark]
    public Frontier FosterHartWithLowMeans() => FosterHart.Solve(lowMeans);

    [Benchmark]
    public Frontier ShortfallWithLimitedShorts() => Shortfall.Solve(scenarios, Limited);

    [Benchmark]
    public Frontier ShortfallWithUnlimitedShorts() => Shortfall.Solve(scenarios, Constraints.AllowShort);

    [Benchmark]
    public Frontier FosterHartWithLimitedShorts() => FosterHart.Solve(scenarios, Limited);
}
