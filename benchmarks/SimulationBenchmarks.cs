using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// The time per scenario of 1,000,000 correlated normal scenarios of 100 assets, beside a plain Math.NET loop that
/// neither keeps nor writes them. The loop's cost per scenario is constant, so it runs for a quarter of that number.
/// </summary>
[Config(typeof(OneLongRun))]
public class SimulationBenchmarks
{
    private const int Scenarios = 1_000_000;
    private const int LoopScenarios = Scenarios / 4;
    private const int Assets = 100;

    private readonly DrawOptions options = new() { Count = Scenarios };
    private ScenarioModel model = null!;
    private Matrix<double> factor = null!;
    private Vector<double> means = null!;

    [GlobalSetup]
    public void Fit()
    {
        var random = new Random(1);
        double[] market = [.. Normal.Samples(random, 0.002, 0.02).Take(500)];
        string[] names = [.. Enumerable.Range(1, Assets).Select(j => $"S{j}")];
        double[] DrawAsset() => Array.ConvertAll(market, common => common + Normal.Sample(random, 0, 0.03));
        var history = ScenarioSet.WrapColumns(names, names.Select(_ => DrawAsset()));
        CovarianceMatrix covariance = history.Covariance();
        factor = Matrix<double>.Build.Dense(Assets, Assets, (i, j) => covariance[i, j]).Cholesky().Factor;
        means = Vector<double>.Build.Dense(history.Means.Values.ToArray());
        model = new HistoryModels(history).Normal();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = LoopScenarios)]
    public double MathNetLoop()
    {
        var normal = new Normal(new Xoshiro256StarStar(0, threadSafe: false));
        double sum = 0;
        for (int s = 0; s < LoopScenarios; s++)
        {
            sum += (means + (factor * Vector<double>.Build.Random(Assets, normal)))[Assets - 1];
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Scenarios)]
    public int DrawIntoMemory() => model.Draw(options).Count;

    /// <summary>Draws, formats and encodes the whole file. Only the disk is left out.</summary>
    [Benchmark(OperationsPerInvoke = Scenarios)]
    public void StreamAsCsv()
    {
        using var output = new StreamWriter(Stream.Null, bufferSize: 1 << 16);
        new ScenarioWriter(output).Write(model, options);
    }

    // A run takes seconds, so there is no pilot and no warm-up.
    private sealed class OneLongRun : ManualConfig
    {
        public OneLongRun() =>
            AddJob(
                Job.Default.WithStrategy(RunStrategy.ColdStart)
                    .WithWarmupCount(0)
                    .WithIterationCount(1)
                    .WithUnrollFactor(1)
                    .AsMutator()
            );
    }
}
