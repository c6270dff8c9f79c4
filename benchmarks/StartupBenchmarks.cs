using System.Diagnostics;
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
    private string tool = null!;
    private ScenarioSet scenarios = null!;

    [GlobalSetup]
    public void Load()
    {
        tool = Environment.GetEnvironmentVariable("PORTOPT_TOOL")
            ?? throw new InvalidOperationException("Set PORTOPT_TOOL to the path of the installed portopt.");
        scenarios = ScenarioFile.Read(file).Scenarios;
    }

    [Benchmark(Baseline = true)]
    public double[] Baseline() => DualBaseline.Frontier(scenarios);

    [Benchmark]
    public string ThreeFrontiers() => Run("frontier", file, "--risk", "volatility,es,fh");

    [Benchmark]
    public string VersionAlone() => Run("--version");

    private string Run(params string[] arguments)
    {
        var start = new ProcessStartInfo(tool, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"portopt failed: {error.Result}");
    }
}
