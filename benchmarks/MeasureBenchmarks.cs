using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Benchmarks;

/// <summary>Measures of 1,000,000 fat-tailed outcomes, beside one sort of a copy of them.</summary>
[MemoryDiagnoser]
public class MeasureBenchmarks
{
    private const int Count = 1_000_000;

    private readonly double[] copy = new double[Count];
    private Outcomes sample = null!;
    private Outcomes weighted = null!;
    private Outcomes nearlyFair = null!;

    [GlobalSetup]
    public void Draw()
    {
        var random = new Random(1);
        double[] values = [.. StudentT.Samples(random, 0.002, 0.02, 5).Take(Count)];
        double[] weights = [.. values.Select(_ => random.NextDouble())];
        double total = weights.Sum();
        sample = new Outcomes(values);
        weighted = new Outcomes(values, Array.ConvertAll(weights, weight => weight / total));
        nearlyFair = sample.Map(value => value - 0.0018);
    }

    [Benchmark(Baseline = true)]
    public double Sort()
    {
        sample.Values.CopyTo(copy);
        Array.Sort(copy);
        return copy[0];
    }

    [Benchmark]
    public double ValueAtRisk() => new ValueAtRisk().Evaluate(sample);

    [Benchmark]
    public double ValueAtRiskWeighted() => new ValueAtRisk().Evaluate(weighted);

    [Benchmark]
    public double Shortfall() => new ExpectedShortfall().Evaluate(sample);

    [Benchmark]
    public double ShortfallWeighted() => new ExpectedShortfall().Evaluate(weighted);

    [Benchmark]
    public double FosterHartAtTheWorstLoss() => new FosterHart().Evaluate(sample);

    [Benchmark]
    public double FosterHartAboveTheWorstLoss() => new FosterHart().Evaluate(nearlyFair);

    [Benchmark]
    public double FosterHartWeighted() => new FosterHart().Evaluate(weighted);

    [Benchmark]
    public double Expectile() => new Expectile().Evaluate(sample);

    [Benchmark]
    public double AumannSerrano() => new AumannSerrano().Evaluate(sample);

    [Benchmark]
    public double EntropicValueAtRisk() => new EntropicValueAtRisk().Evaluate(sample);

    [Benchmark]
    public double Spectral() => new Spectral().Evaluate(sample);
}
