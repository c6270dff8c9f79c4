using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>
/// Seeded resamples of several series on the same rows, in runs that wrap around the end. A row keeps its probability.
/// Only a seed is kept per resample, as runs of one row would otherwise fill the memory.
/// </summary>
internal sealed class RowResampler
{
    private readonly int rows;
    private readonly int runLength;
    private readonly int[] seeds;

    public RowResampler(int rows, int runLength, int resamples, int seed)
    {
        this.rows = rows;
        this.runLength = runLength;
        var random = new Random(seed);
        seeds = [.. Enumerable.Range(0, resamples).Select(_ => random.Next())];
    }

    /// <summary>One resample of each series. Each is valid until the next is taken.</summary>
    public IEnumerable<Outcomes> Draw(Outcomes[] series, int resample)
    {
        var random = new Random(seeds[resample]);
        int[] starts = [.. Enumerable.Range(0, (rows + runLength - 1) / runLength).Select(_ => random.Next(rows))];
        double[]? probabilities = null;
        if (!series[0].IsSample)
        {
            probabilities = new double[rows];
            CopyRuns(series[0].Probabilities, starts, probabilities);
            TensorPrimitives.Divide(probabilities, TensorPrimitives.Sum<double>(probabilities), probabilities);
        }

        double[] values = new double[rows];
        foreach (Outcomes each in series)
        {
            CopyRuns(each.Values, starts, values);
            yield return Outcomes.Wrap(values, probabilities);
        }
    }

    private void CopyRuns(ReadOnlySpan<double> source, int[] starts, Span<double> target)
    {
        int filled = 0;
        foreach (int start in starts)
        {
            int end = Math.Min(filled + runLength, rows);
            for (int row = start; filled < end; row++)
            {
                target[filled++] = source[row < rows ? row : row - rows];
            }
        }
    }
}
