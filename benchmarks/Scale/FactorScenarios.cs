using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Benchmarks.Scale;

/// <summary>
/// Seeded weekly returns: a mean of 0 to 0.5%, a market factor, one of ten sector factors, and the asset's own noise.
/// Factors and noise are Student t with 5 degrees of freedom. An asset's parameters do not depend on the counts.
/// </summary>
internal static class FactorScenarios
{
    private const int Seed = 1;
    private const double HighestMean = 0.005;
    private const int Sectors = 10;
    private const double DegreesOfFreedom = 5;
    private const double MarketVolatility = 0.02;
    private const double SectorVolatility = 0.012;

    public static ScenarioSet Draw(int assets, int count, double highestMean = HighestMean)
    {
        var random = new Random(Seed);
        int[] seeds = [.. Enumerable.Range(0, 1 + Sectors + assets).Select(_ => random.Next())];
        double[][] factors = [.. seeds[..(1 + Sectors)].Select(each => Noise(new Random(each), count))];
        double[][] columns = new double[assets][];
        Parallel.For(0, assets, j =>
        {
            var own = new Random(seeds[1 + Sectors + j]);
            double mean = highestMean * own.NextDouble();
            double beta = 0.5 + own.NextDouble();
            double volatility = 0.015 + (0.025 * own.NextDouble());
            double[] column = Noise(own, count);
            columns[j] = column;
            double[] market = factors[0];
            double[] sector = factors[1 + (j % Sectors)];
            for (int s = 0; s < count; s++)
            {
                column[s] =
                    mean
                    + (beta * MarketVolatility * market[s])
                    + (SectorVolatility * sector[s])
                    + (volatility * column[s]);
            }
        });
        return ScenarioSet.WrapColumns(Names(assets), columns);
    }

    /// <summary>
    /// The moments of a market in which the portfolio of least variance holds nearly every asset, so that the frontier
    /// has about a corner per asset. That takes loadings of both signs: with those of <see cref="Draw"/>, it holds a
    /// few dozen.
    /// </summary>
    public static (AssetVector Means, double[,] Covariance) WidelyHeld(int assets)
    {
        var random = new Random(Seed);
        double[] Uniform(double low, double high) =>
            [.. Enumerable.Range(0, assets).Select(_ => double.Lerp(low, high, random.NextDouble()))];
        double[] means = Uniform(0, HighestMean);
        double[] market = Uniform(-0.015, 0.02);
        double[] sector = Uniform(-0.01, 0.012);
        double[] own = Uniform(0.015, 0.04);
        double[,] covariance = new double[assets, assets];
        for (int i = 0; i < assets; i++)
        {
            for (int j = 0; j < assets; j++)
            {
                covariance[i, j] =
                    (market[i] * market[j])
                    + (i % Sectors == j % Sectors ? sector[i] * sector[j] : 0)
                    + (i == j ? own[i] * own[i] : 0);
            }
        }

        return (new AssetVector(Names(assets), means), covariance);
    }

    private static IEnumerable<string> Names(int assets) => Enumerable.Range(1, assets).Select(j => $"S{j}");

    // Scaled to a variance of 1.
    private static double[] Noise(Random random, int count)
    {
        double[] values = new double[count];
        StudentT.Samples(random, values, 0, Math.Sqrt((DegreesOfFreedom - 2) / DegreesOfFreedom), DegreesOfFreedom);
        return values;
    }
}
