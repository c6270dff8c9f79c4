namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>
/// The Hessian of a <see cref="SmoothedSpectrum"/> in some assets: the covariance of their returns within the pools,
/// divided by the width. By Welford's rule, each pooled scenario adds the square of its distance from the mean of those
/// before it in its pool.
/// </summary>
internal sealed class PoolHessian(SmoothedSpectrum smoothed, int threads)
{
    // The distances are kept for this many scenarios at a time.
    private const int PanelRows = 512;

    private readonly int[] scenarios = new int[PanelRows];

    // Each scenario's share of the mean that includes it, and the root of the weight of its square.
    private readonly double[] shares = new double[PanelRows];
    private readonly double[] scales = new double[PanelRows];
    private readonly List<double[]> distances = [];

    /// <param name="columns">The returns of the assets.</param>
    /// <param name="token">Cancels the work.</param>
    public double[][] Of(double[][] columns, CancellationToken token)
    {
        while (distances.Count < columns.Length)
        {
            distances.Add(new double[PanelRows]);
        }

        double[] means = new double[columns.Length];
        double[][]? hessian = null;
        int rows = 0;
        foreach (Pool pool in smoothed.Pools)
        {
            double mass = 0;
            for (int rank = pool.Start; rank < pool.End; rank++)
            {
                if (rows == PanelRows)
                {
                    token.ThrowIfCancellationRequested();
                    hessian = AddPanel(columns, means, rows, hessian);
                    rows = 0;
                }

                double p = smoothed.Probabilities[rank];
                scenarios[rows] = smoothed.Order[rank];
                shares[rows] = p / (mass + p);
                scales[rows] = Math.Sqrt(mass * shares[rows] / smoothed.Width);
                mass += p;
                rows++;
            }
        }

        return AddPanel(columns, means, rows, hessian);
    }

    private double[][] AddPanel(double[][] columns, double[] means, int rows, double[][]? earlier)
    {
        double[][] panel = new double[columns.Length][];
        for (int j = 0; j < columns.Length; j++)
        {
            panel[j] = distances[j];
            means[j] = WriteDistances(columns[j], means[j], panel[j].AsSpan(0, rows));
        }

        double[][] sum = Gram.Of(panel, new double[panel.Length], scales.AsSpan(0, rows), threads);
        for (int j = 0; j < earlier?.Length; j++)
        {
            Kernels.AddScaled(1, earlier[j], sum[j]);
        }

        return sum;
    }

    // Returns the mean of the last pool so far.
    private double WriteDistances(double[] returns, double mean, Span<double> panel)
    {
        for (int row = 0; row < panel.Length; row++)
        {
            panel[row] = returns[scenarios[row]] - mean;
            mean += shares[row] * panel[row];
        }

        return mean;
    }
}
