using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using PortfolioOpt.Measures;
using Lanes = System.Numerics.Vector<double>;

namespace PortfolioOpt.Models.Simulation;

/// <summary>Normal draws with mean 0 and a given covariance, which may be singular.</summary>
internal sealed class CorrelatedNormals
{
    // An eigenvalue of the correlations below this is rounding.
    private const double LeastEigenvalue = 1e-12;

    // Rows of F, where F F' is the covariance, each without its trailing zeros.
    private readonly double[][] factor;

    public CorrelatedNormals(CovarianceMatrix covariance)
    {
        int count = covariance.Assets.Count;
        double[] deviations = [.. Enumerable.Range(0, count).Select(i => Math.Sqrt(covariance[i, i]))];
        double Correlation(int i, int j)
        {
            if (i == j)
            {
                return 1;
            }

            return covariance[i, j] == 0 ? 0 : covariance[i, j] / (deviations[i] * deviations[j]);
        }

        Matrix<double> root = Root(Matrix<double>.Build.Dense(count, count, Correlation));
        factor = [.. root.EnumerateRows().Select((row, i) => WithoutTrailingZeros((row * deviations[i]).ToArray()))];
    }

    /// <summary>The correlations of named variables, checked, and mended where rounding has spoilt them.</summary>
    /// <param name="names">The variables.</param>
    /// <param name="ofPair">The correlation of two of them, by their positions with the lower one first.</param>
    public static CovarianceMatrix Correlations(IReadOnlyList<string> names, Func<int, int, double> ofPair)
    {
        double Entry(int i, int j) => i == j ? 1 : ofPair(Math.Min(i, j), Math.Max(i, j));
        return new(names, Matrix<double>.Build.Dense(names.Count, names.Count, Entry).ToArray());
    }

    public BlockFiller NewFiller()
    {
        double[][] independent = DrawBlock.Create(factor.Length);
        return (random, block) =>
        {
            foreach (double[] column in independent)
            {
                Normal.Samples(random, column, 0, 1);
            }

            for (int first = 0; first < DrawBlock.Size; first += 4 * Lanes.Count)
            {
                for (int i = 0; i < factor.Length; i++)
                {
                    Combine(factor[i], independent, block[i], first);
                }
            }
        };
    }

    // One row of the factor times a strip of scenarios four vectors wide. The sums stay in registers and the strip in
    // the cache, and each scenario is summed in the same order whatever the width of a vector.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(double[] row, double[][] independent, double[] target, int first)
    {
        int width = Lanes.Count;
        Lanes a = default;
        Lanes b = default;
        Lanes c = default;
        Lanes d = default;
        for (int j = 0; j < row.Length; j++)
        {
            ReadOnlySpan<double> strip = independent[j].AsSpan(first, 4 * width);
            Lanes weight = new Lanes(row[j]);
            a += weight * new Lanes(strip);
            b += weight * new Lanes(strip[width..]);
            c += weight * new Lanes(strip[(2 * width)..]);
            d += weight * new Lanes(strip[(3 * width)..]);
        }

        a.CopyTo(target, first);
        b.CopyTo(target, first + width);
        c.CopyTo(target, first + (2 * width));
        d.CopyTo(target, first + (3 * width));
    }

    private static double[] WithoutTrailingZeros(double[] row) => row[..(row.AsSpan().LastIndexOfAnyExcept(0.0) + 1)];

    // A matrix R with R R' equal to the correlations.
    private static Matrix<double> Root(Matrix<double> correlation)
    {
        try
        {
            return correlation.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            // Math.NET has no other way to report a singular matrix, as with more assets than rows of history.
            Evd<double> spectrum = correlation.Evd(Symmetricity.Symmetric);
            return spectrum.EigenVectors * spectrum.D.Map(value => value > LeastEigenvalue ? Math.Sqrt(value) : 0);
        }
    }
}
