using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>A symmetric, positive semidefinite covariance of named assets, per period. Immutable.</summary>
public sealed class CovarianceMatrix
{
    private readonly double[][] rows;
    private double[]? deviations;

    /// <summary>
    /// Creates the matrix from a user's figures. Asymmetry or negative eigenvalues small enough to come from
    /// rounding are mended and reported in <see cref="Notices"/>.
    /// </summary>
    /// <exception cref="InputException">The figures are further from a covariance than rounding explains.</exception>
    public CovarianceMatrix(IEnumerable<string> assets, double[,] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        Assets = AssetList.From(assets);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.GetLength(0), Assets.Count, nameof(values));
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.GetLength(1), Assets.Count, nameof(values));
        (rows, Notices) = CovarianceRepair.Apply(Assets, values);
    }

    private CovarianceMatrix(AssetList assets, double[][] rows, IReadOnlyList<string> notices)
    {
        Assets = assets;
        this.rows = rows;
        Notices = notices;
    }

    /// <summary>The assets, in row and column order.</summary>
    public AssetList Assets { get; }

    /// <summary>What was mended in the given figures; empty if nothing was.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal double[][] Rows => rows;

    /// <summary>The covariance of two assets, by position.</summary>
    public double this[int row, int column] => rows[row][column];

    /// <summary>The covariances of one asset with every asset.</summary>
    public ReadOnlySpan<double> Row(int asset) => rows[asset];

    /// <summary>
    /// The standard deviation of a portfolio with a weight per asset, in the order of <see cref="Assets"/>.
    /// </summary>
    public double VolatilityOf(ReadOnlySpan<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, rows.Length, nameof(weights));
        double[] withEachAsset = Times([weights.ToArray()], threads: 1)[0];
        return Math.Sqrt(Math.Max(Kernels.Dot(withEachAsset, weights), 0));
    }

    /// <summary>
    /// Σ |weight| · deviation: the volatility that the weights would have if nothing cancelled. The rounding in their
    /// variance is in proportion to its square.
    /// </summary>
    internal double GrossVolatilityOf(ReadOnlySpan<double> weights)
    {
        double[] own = deviations ??= [.. rows.Select((row, j) => Math.Sqrt(row[j]))];
        double gross = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            gross += Math.Abs(weights[j]) * own[j];
        }

        return gross;
    }

    /// <summary>The same matrix in the order of <paramref name="assets"/>, joined by name.</summary>
    /// <param name="assets">The order wanted.</param>
    /// <param name="source">What this matrix is, for errors, such as a file name.</param>
    /// <exception cref="InputException">The two do not name the same assets.</exception>
    public CovarianceMatrix AlignTo(AssetList assets, string source)
    {
        ArgumentNullException.ThrowIfNull(assets);
        if (ReferenceEquals(assets, Assets))
        {
            return this;
        }

        int[] order = assets.PositionsIn(Assets, source);
        double[][] reordered = Array.ConvertAll(order, i => Array.ConvertAll(order, j => rows[i][j]));
        return new CovarianceMatrix(assets, reordered, Notices);
    }

    /// <summary>The covariance over a time that is so many periods long.</summary>
    internal CovarianceMatrix Scaled(double periods) =>
        periods == 1
            ? this
            : new(Assets, Array.ConvertAll(rows, row => Array.ConvertAll(row, entry => entry * periods)), Notices);

    /// <summary>The covariance of every asset with each of several portfolios.</summary>
    internal double[][] Times(double[][] portfolios, int threads)
    {
        double[][] products = Array.ConvertAll(portfolios, _ => new double[rows.Length]);
        Products.AddColumns(rows, portfolios, products, rows.Length, threads);
        return products;
    }

    /// <summary>Takes rows that are known to form a covariance and that nobody changes afterwards.</summary>
    internal static CovarianceMatrix Wrap(AssetList assets, double[][] rows) => new(assets, rows, []);

    internal static CovarianceMatrix Of(ScenarioSet scenarios, int threads = 1)
    {
        double[] scale = new double[scenarios.Count];
        if (scenarios.IsSample)
        {
            Array.Fill(scale, 1 / Math.Sqrt(Volatility.SampleDivisor(scenarios.Count)));
        }
        else
        {
            TensorPrimitives.Sqrt(scenarios.Probabilities, scale);
        }

        return Wrap(scenarios.Assets, Gram.Of(scenarios.Columns, scenarios.Means.Values, scale, threads));
    }
}
