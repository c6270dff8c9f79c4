namespace PortfolioOpt.Analysis;

/// <summary>
/// Seeded resamples of the rows of a series, in blocks of consecutive rows that wrap around its end. Every series is
/// resampled on the same rows.
/// </summary>
internal sealed class BlockBootstrap
{
    private readonly int rows;
    private readonly int blockLength;

    // The first row of each block, by resample.
    private readonly int[][] starts;

    public BlockBootstrap(int rows, int blockLength, int resamples, int seed)
    {
        this.rows = rows;
        this.blockLength = blockLength;
        var random = new Random(seed);
        int blocks = (rows + blockLength - 1) / blockLength;
        int[] DrawStarts() => [.. Enumerable.Range(0, blocks).Select(_ => random.Next(rows))];
        starts = [.. Enumerable.Range(0, resamples).Select(_ => DrawStarts())];
    }

    public double[] Resample(double[] series, int resample)
    {
        int[] blockStarts = starts[resample];
        double[] sample = new double[rows];
        for (int t = 0; t < rows; t++)
        {
            sample[t] = series[(blockStarts[t / blockLength] + (t % blockLength)) % rows];
        }

        return sample;
    }
}
