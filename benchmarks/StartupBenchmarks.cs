using BenchmarkDotNet.Attributes;
using PortfolioOpt.Data;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// The installed tool as a whole process, from its start to its exit, beside the baseline B. PORTOPT_TOOL names it.
/// </summary>
public class StartupBenchmarks
{
    private readonly string file = MarketData.Path("ftse100-weekly-returns.csv");
    private InstalledTool tool = null!;
    private ScenarioSet scenarios = null!;

    [GlobalSetup]
    public void Load()
    {
        string path = Environment.GetEnvironmentVariable("PORTOPT_TOOL")
            ?? throw new InvalidOperationException("Set PORTOPT_TOOL to the path of the installed portopt.");
        tool = new InstalledTool(path);
        scenarios = ScenarioFile.Read(file).Scenarios;
    }

    [Benchmark(Baseline = true)]
    public double[] Baseline() => DualBaseline.Frontier(scenarios);

    [Benchmark]
    public string ThreeFrontiers() => tool.Run("frontier", file, "--risk", "volatility,es,fh");

    [Benchmark]
    public string VersionAlone() => tool.Run("--version");
}
