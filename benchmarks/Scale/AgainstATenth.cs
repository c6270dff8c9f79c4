using BenchmarkDotNet.Attributes;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Benchmarks.Scale;

/// <summary>How the time grows with ten times the scenarios of the same market.</summary>
public class AgainstATenth
{
    private ScenarioSet few = null!;
    private ScenarioSet many = null!;

    public static IEnumerable<Work> Works =>
        [new("es", 200, 10_000), new("fh", 200, 10_000), new("es", 100, 100_000), new("fh", 100, 100_000)];

    [ParamsSource(nameof(Works))]
    public Work Work { get; set; } = null!;

    [GlobalSetup(Target = nameof(Stated))]
    public void DrawFew() => few = Work.Draw();

    [GlobalSetup(Target = nameof(TenTimes))]
    public void DrawMany() => many = (Work with { Scenarios = 10 * Work.Scenarios }).Draw();

    [Benchmark(Baseline = true)]
    public Frontier Stated() => Work.Solve(few);

    [Benchmark]
    public Frontier TenTimes() => Work.Solve(many);
}
