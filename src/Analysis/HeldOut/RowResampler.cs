using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>
/// Seeded resamples of several series on the same rows, in runs that wrap around the end. A row keeps its probability.
/// Only a seed is kept per resample, as runs of one row would otherwise fill the memory.
/// </summary>
internal sealed class RowResampler : IDisposable
{
    private readonly int rows;
    private readonly int runLength;
    private readonly int[] seeds;

    // Long series would otherwise leave large arrays to the collector with every resample.
    private readonly ThreadLocal<Buffers> buffers;

    public RowResampler(int rows, int runLength, int resamples, int seed)
    {
        this.rows = rows;
        this.runLength = runLength;
        buffers = new(() =>
            new Buffers(new int[(rows + runLength - 1) / runLength], new double[rows], new double[rows])
        );
        var random = new Random(seed);
        seeds = [.. Enumerable.Range(0, resamples).Select(_ => random.Next())];
    }

    /// <summary>One resample of each series. Each is valid until its thread takes the next.</summary>
    public IEnumerable<Outcomes> Draw(Outcomes[] series, int resample)
    {
        var random = new Random(seeds[resample]);
        (int[] starts, double[] values, double[] weights) = buffers.Value!;
        for (int run = 0; run < starts.Length; run++)
        {
            starts[run] = random.Next(rows);
        }

        double[]? probabilities = series[0].IsSample ? null : weights;
        if (probabilities is not null)
        {
            CopyRuns(series[0].Probabilities, starts, probabilities);
            TensorPrimitives.Divide(probabilities, TensorPrimitives.Sum<double>(probabilities), probabilities);
        }

        foreach (Outcomes each in series)
        {
            CopyRuns(each.Values, starts, values);
            yield return Outcomes.Wrap(values, probabilities);
        }
    }

    public void Dispose() => buffers.Dispose();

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

    private sealed record Buffers(int[] Starts, double[] Values, double[] Probabilities);
}
