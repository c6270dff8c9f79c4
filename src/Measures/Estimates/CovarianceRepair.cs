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
    // Errors in a correlation: up to the first is floating-point noise, up to the second is printed rounding.
    private const double Noise = 1e-13;
    private const double Rounding = 1e-3;

    public static (double[][] Rows, IReadOnlyList<string> Notices) Apply(AssetList assets, double[,] values)
    {
        List<string> notices = [];
        double[] deviations = Deviations(assets, values);
        double[][] rows = Symmetrise(assets, values, deviations, notices);
        double Correlation(int i, int j) =>
            i == j ? 1
            : rows[i][j] == 0 ? 0
            : rows[i][j] / (deviations[i] * deviations[j]);
        if (GrowingCholesky.IsDefinite(assets.Count, (i, j) => i == j ? 1 + Noise : Correlation(i, j)))
        {
            return (rows, notices);
        }

        Matrix<double> correlation = Matrix<double>.Build.Dense(assets.Count, assets.Count, Correlation);
        Evd<double> spectrum = correlation.Evd(Symmetricity.Symmetric);
        double least = spectrum.D.Diagonal().Minimum();
        Matrix<double> clipped =
            spectrum.EigenVectors * spectrum.D.PointwiseMaximum(0) * spectrum.EigenVectors.Transpose();
        double Mended(int i, int j) => clipped[i, j] / Math.Sqrt(clipped[i, i] * clipped[j, j]);
        double change = Matrix<double>
            .Build.Dense(assets.Count, assets.Count, Mended)
            .Subtract(correlation)
            .Enumerate()
            .Max(Math.Abs);
        if (change > Rounding)
        {
            string[] involved =
            [
                .. spectrum
                    .EigenVectors.Column(0)
                    .Enumerate()
                    .Zip(assets)
                    .OrderByDescending(x => Math.Abs(x.First))
                    .Take(3)
                    .Select(x => x.Second),
            ];
            throw new InputException(
                "The covariance is not positive semidefinite: a mix, "
                    + Invariant($"mostly of {Spelling.Quote(involved)}, has a negative variance ")
                    + Invariant($"(the correlations have the eigenvalue {least:G3}). ")
                    + "Check those rows, give more digits, or estimate all entries from the same dates."
            );
        }

        for (int i = 0; i < assets.Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                rows[i][j] = rows[j][i] = Mended(i, j) * deviations[i] * deviations[j];
            }
        }

        notices.Add(
            "The covariance was not quite positive semidefinite, as after rounding. It was mended: "
                + Invariant($"variances are unchanged and no correlation moved by more than {change:G2}.")
        );
        return (rows, notices);
    }

    private static double[] Deviations(AssetList assets, double[,] values) =>
        [
            .. assets.Select(
                (name, i) =>
                    values[i, i] >= 0 && double.IsFinite(values[i, i])
                        ? Math.Sqrt(values[i, i])
                        : throw new InputException(
                            Invariant($"The covariance gives '{name}' the variance {values[i, i]}. ")
                                + "A variance is a number of 0 or more; correct it."
                        )
            ),
        ];

    private static double[][] Symmetrise(AssetList assets, double[,] values, double[] deviations, List<string> notices)
    {
        double[][] rows = [.. assets.Select(_ => new double[assets.Count])];
        bool mended = false;
        double dust = Noise * deviations.Max() * deviations.Max();
        for (int i = 0; i < assets.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double below = values[i, j];
                double above = values[j, i];
                double most = deviations[i] * deviations[j];

                // A constant asset has no correlation by which to judge the noise in its entries.
                if (
                    i != j
                    && most <= dust
                    && Math.Max(Math.Abs(below), Math.Abs(above)) is var size
                    && size <= dust
                    && (size > most || Math.Abs(below - above) > Rounding * most)
                )
                {
                    mended = true;
                    continue;
                }

                if (!(Math.Max(Math.Abs(below), Math.Abs(above)) <= most * (1 + Rounding)))
                {
                    throw new InputException(
                        "The covariance is not positive semidefinite: "
                            + Invariant($"the entries of '{assets[i]}' and '{assets[j]}' ({below} and ")
                            + Invariant($"{above}) imply a correlation outside -1 to 1. Correct them.")
                    );
                }

                if (Math.Abs(below - above) > Rounding * most)
                {
                    throw new InputException(
                        Invariant($"The covariance is not symmetric: row '{assets[i]}', ")
                            + Invariant($"column '{assets[j]}' is {below}, but row '{assets[j]}', ")
                            + Invariant($"column '{assets[i]}' is {above}. Make them equal.")
                    );
                }

                mended |= Math.Abs(below - above) > Noise * most;
                rows[i][j] = rows[j][i] = (below + above) / 2;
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
}
