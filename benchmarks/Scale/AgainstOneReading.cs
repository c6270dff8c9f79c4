using System.Numerics;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Benchmarks.Scale;

/// <summary>
/// Long sets of scenarios beside P, one vectorised product of the whole matrix with weights on one thread.
/// </summary>
public class AgainstOneReading
{
    private const int ColumnsPerPass = 4;

    private ScenarioSet scenarios = null!;
    private double[] outcomes = [];

    public static IEnumerable<Work> Works => [new("es", 500, 100_000), new("es", 100, 1_000_000, Points: 1)];

    [ParamsSource(nameof(Works))]
    public Work Work { get; set; } = null!;

    [GlobalSetup]
    public void Draw()
    {
        scenarios = Work.Draw();
        outcomes = new double[Work.Scenarios];
    }

    /// <summary>
    /// Four columns a pass, so that reading the matrix is all that takes time. The counts of assets and scenarios
    /// divide evenly into passes and vectors.
    /// </summary>
    [Benchmark(Baseline = true)]
    public double[] Product()
    {
        Span<Vector<double>> sums = MemoryMarshal.Cast<double, Vector<double>>(outcomes.AsSpan());
        ReadOnlySpan<Vector<double>> Column(int j) =>
            MemoryMarshal.Cast<double, Vector<double>>(scenarios.ReturnsOf(j));
        double weight = 1.0 / Work.Assets;
        sums.Clear();
        for (int j = 0; j < Work.Assets; j += ColumnsPerPass)
        {
            ReadOnlySpan<Vector<double>> a = Column(j);
            ReadOnlySpan<Vector<double>> b = Column(j + 1);
            ReadOnlySpan<Vector<double>> c = Column(j + 2);
            ReadOnlySpan<Vector<double>> d = Column(j + 3);
            for (int s = 0; s < sums.Length; s++)
            {
                sums[s] += (a[s] * weight) + (b[s] * weight) + ((c[s] * weight) + (d[s] * weight));
            }
        }

        return outcomes;
    }

    [Benchmark]
    public Frontier Solve() => Work.Solve(scenarios);
}
