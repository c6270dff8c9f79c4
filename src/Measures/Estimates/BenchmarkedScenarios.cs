using System.Numerics.Tensors;

namespace PortfolioOpt.Measures.Estimates;

/// <summary>
/// Scenarios split into the assets' own returns and their returns in excess of a benchmark. Without a benchmark, the
/// three sets are the same object.
/// </summary>
internal sealed class BenchmarkedScenarios
{
    /// <exception cref="InputException">No column has the benchmark's name, or it is the only one.</exception>
    public BenchmarkedScenarios(ScenarioSet all, string? benchmark, EstimateSource source)
    {
        All = all;
        Benchmark = benchmark;
        Source = source;
        if (benchmark is null)
        {
            Own = all;
            Excess = all;
            return;
        }

        int column = all.Assets.Find(benchmark, "Benchmark");
        var assets = new AssetList(all.Assets.Where((_, j) => j != column));
        double[][] own = [.. all.Columns.Where((_, j) => j != column)];
        double[][] excess = Array.ConvertAll(own, returns => Difference(returns, all.Columns[column]));
        Own = ScenarioSet.WrapColumns(assets, own, all.Probabilities, all.Labels);
        Excess = ScenarioSet.WrapColumns(assets, excess, all.Probabilities, all.Labels);
    }

    /// <summary>Every column, the benchmark's included.</summary>
    public ScenarioSet All { get; }

    /// <summary>The returns of the assets that can be held.</summary>
    public ScenarioSet Own { get; }

    /// <summary>Those returns less the benchmark's.</summary>
    public ScenarioSet Excess { get; }

    public string? Benchmark { get; }

    public EstimateSource Source { get; }

    private static double[] Difference(double[] returns, double[] benchmark)
    {
        double[] excess = new double[returns.Length];
        TensorPrimitives.Subtract<double>(returns, benchmark, excess);
        return excess;
    }
}
