using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Distributions;

namespace PortfolioOpt.Models.Simulation;

/// <summary>Overwrites a block with the draws for one period of the horizon. Each thread has its own.</summary>
internal delegate void PeriodFiller(Random random, int period, double[][] block);

/// <summary>
/// Chooses a row of the history for each path. On entry, <paramref name="rows"/> holds those of the period before.
/// They are doubles, so that a <see cref="Sampler"/> can fill them.
/// </summary>
internal delegate void RowChooser(Random random, int period, double[] rows);

/// <summary>The ways to draw a single period from a history.</summary>
internal static class PeriodFillers
{
    public static RowChooser EquallyLikelyRows(int count) =>
        (random, _, rows) =>
        {
            for (int s = 0; s < rows.Length; s++)
            {
                rows[s] = random.Next(count);
            }
        };

    public static RowChooser WeightedRows(ReadOnlySpan<double> probabilities)
    {
        double[] indices = [.. Enumerable.Range(0, probabilities.Length).Select(row => (double)row)];
        var sampler = new Sampler(Distribution.Of(new Outcomes(indices, probabilities)));
        return (random, _, rows) => sampler.Fill(rows, random);
    }

    /// <summary>A random row every <paramref name="run"/> periods, and otherwise the next, wrapping round.</summary>
    public static RowChooser ConsecutiveRows(int count, int run) =>
        (random, period, rows) =>
        {
            for (int s = 0; s < rows.Length; s++)
            {
                rows[s] = period % run == 0 ? random.Next(count) : (rows[s] + 1) % count;
            }
        };

    /// <summary>Copies whole rows of the history.</summary>
    public static PeriodFiller Resampled(ScenarioSet history, RowChooser chooseRows)
    {
        double[] rows = new double[DrawBlock.Size];
        return (random, period, block) =>
        {
            chooseRows(random, period, rows);
            for (int j = 0; j < block.Length; j++)
            {
                double[] past = history.Columns[j];
                double[] drawn = block[j];
                for (int s = 0; s < drawn.Length; s++)
                {
                    drawn[s] = past[(int)rows[s]];
                }
            }
        };
    }

    /// <summary>Draws from a multivariate t, or from a normal if <paramref name="freedom"/> is null.</summary>
    public static PeriodFiller Elliptical(AssetVector location, CorrelatedNormals normals, double? freedom)
    {
        BlockFiller fillNormals = normals.NewFiller();
        double[] scales = new double[DrawBlock.Size];
        Array.Fill(scales, 1);
        return (random, _, block) =>
        {
            fillNormals(random, block);
            if (freedom is double nu)
            {
                // A t vector is a normal one divided by one √(χ²/ν) for all its assets.
                for (int s = 0; s < scales.Length; s++)
                {
                    scales[s] = 1 / Math.Sqrt(Gamma.Sample(random, nu / 2, nu / 2));
                }
            }

            for (int j = 0; j < block.Length; j++)
            {
                TensorPrimitives.MultiplyAdd<double>(block[j], scales, location.Values[j], block[j]);
            }
        };
    }
}
