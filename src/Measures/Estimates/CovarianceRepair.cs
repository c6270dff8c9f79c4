using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Turns a user's figures into a true covariance, or refuses them. It works on correlations, so that the
/// limits mean the same for a quiet asset as for a wild one.
/// </summary>
internal static class CovarianceRepair
{
    // An error in a correlation up to this size is floating-point noise.
    private const double Noise = 1e-13;

    // An error in a correlation up to this size can come from printing it with few digits.
    private const double Rounding = 1e-3;

    public static (double[][] Rows, IReadOnlyList<string> Notices) Apply(AssetList assets, double[,] values)
    {
        List<string> notices = [];
        double[] deviations = [.. assets.Select((name, i) => DeviationOf(name, values[i, i]))];
        double[][] rows = Symmetrise(assets, values, deviations, notices);
        MakeSemidefinite(assets, rows, deviations, notices);
        return (rows, notices);
    }

    private static double DeviationOf(string asset, double variance)
    {
        if (!(variance >= 0 && double.IsFinite(variance)))
        {
            throw new InputException(
                Invariant($"The covariance gives '{asset}' the variance {variance}. ")
                    + "A variance is a number of 0 or more; correct it."
            );
        }

        return Math.Sqrt(variance);
    }

    private static double[][] Symmetrise(AssetList assets, double[,] values, double[] deviations, List<string> notices)
    {
        double[][] rows = [.. assets.Select(_ => new double[assets.Count])];
        bool mended = false;
        double negligible = Noise * deviations.Max() * deviations.Max();
        for (int i = 0; i < assets.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double below = values[i, j];
                double above = values[j, i];
                double size = Math.Max(Math.Abs(below), Math.Abs(above));
                double asymmetry = Math.Abs(below - above);

                // The covariance at a correlation of 1.
                double most = deviations[i] * deviations[j];

                // A constant asset has no correlation by which to judge the noise in its entries. They become 0.
                bool isNegligible = i != j && most <= negligible && size <= negligible;
                if (isNegligible && (size > most || asymmetry > Rounding * most))
                {
                    mended = true;
                    continue;
                }

                if (!(size <= most * (1 + Rounding)))
                {
                    throw new InputException(
                        "The covariance is not positive semidefinite: "
                            + Invariant($"the entries of '{assets[i]}' and '{assets[j]}' ({below} and {above}) ")
                            + "imply a correlation outside -1 to 1. Correct them."
                    );
                }

                if (asymmetry > Rounding * most)
                {
                    throw new InputException(
                        "The covariance is not symmetric: "
                            + Invariant($"row '{assets[i]}', column '{assets[j]}' is {below}, ")
                            + Invariant($"but row '{assets[j]}', column '{assets[i]}' is {above}. Make them equal.")
                    );
                }

                mended |= asymmetry > Noise * most;
                rows[i][j] = (below + above) / 2;
                rows[j][i] = rows[i][j];
            }
        }

        if (mended)
        {
            notices.Add(
                "The covariance was not quite symmetric, as after rounding. "
                    + "It was mended by averaging each pair of entries."
            );
        }

        return rows;
    }

    // Sets the negative eigenvalues of the correlations to 0, and scales their diagonal back to 1.
    private static void MakeSemidefinite(AssetList assets, double[][] rows, double[] deviations, List<string> notices)
    {
        double Correlation(int i, int j)
        {
            if (i == j)
            {
                return 1;
            }

            return rows[i][j] == 0 ? 0 : rows[i][j] / (deviations[i] * deviations[j]);
        }

        if (GrowingCholesky.IsDefinite(assets.Count, (i, j) => i == j ? 1 + Noise : Correlation(i, j)))
        {
            return;
        }

        Matrix<double> correlations = Matrix<double>.Build.Dense(assets.Count, assets.Count, Correlation);
        Evd<double> spectrum = correlations.Evd(Symmetricity.Symmetric);
        Matrix<double> clipped =
            spectrum.EigenVectors * spectrum.D.PointwiseMaximum(0) * spectrum.EigenVectors.Transpose();
        double Rescaled(int i, int j) => clipped[i, j] / Math.Sqrt(clipped[i, i] * clipped[j, j]);
        Matrix<double> mended = Matrix<double>.Build.Dense(assets.Count, assets.Count, Rescaled);
        double change = mended.Subtract(correlations).Enumerate().Max(Math.Abs);
        if (change > Rounding)
        {
            throw NegativeVariance(assets, spectrum);
        }

        for (int i = 0; i < assets.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                rows[i][j] = mended[i, j] * deviations[i] * deviations[j];
                rows[j][i] = rows[i][j];
            }
        }

        notices.Add(
            "The covariance was not quite positive semidefinite, as after rounding. It was mended: "
                + Invariant($"variances are unchanged and no correlation moved by more than {change:G2}.")
        );
    }

    // The first eigenvector, that of the least eigenvalue, is a mix whose variance is negative.
    private static InputException NegativeVariance(AssetList assets, Evd<double> spectrum)
    {
        double least = spectrum.D.Diagonal().Minimum();
        double Share(string asset) => Math.Abs(spectrum.EigenVectors[assets.IndexOf(asset), 0]);
        string[] involved = [.. assets.OrderByDescending(Share).Take(3)];
        return new InputException(
            $"The covariance is not positive semidefinite: a mix, mostly of {Spelling.Quote(involved)}, "
                + Invariant($"has a negative variance (the correlations have the eigenvalue {least:G3}). ")
                + "Check those rows, give more digits, or estimate all entries from the same dates."
        );
    }
}
