using System.Numerics.Tensors;

namespace PortfolioOpt.Measures.Estimates;

/// <summary>Jorion's Bayes-Stein shrinkage of means toward the mean of the portfolio of least variance.</summary>
public static class BayesStein
{
    // A deviation below this share of the mean is the rounding in a price that grows at a fixed rate.
    private const double Constant = 1e-9;

    // An asset with less than this share of its variance left unexplained by the others is a mix of them.
    private const double Dependent = 1e-10;

    /// <summary>
    /// Shrinks the means m of N assets toward g = 1ᵀC⁻¹m / 1ᵀC⁻¹1 with the intensity (N + 2) / (N + 2 + T (m - g)ᵀC⁻¹(m
    /// - g)), where C is the covariance with divisor T - N - 2.
    /// </summary>
    /// <remarks>
    /// Where that C has no inverse, <see cref="LedoitWolf"/> gives C, with a notice. An asset with a constant return
    /// keeps its mean and is not counted. With probabilities, T is <see cref="HalfLife.EffectiveRows"/>.
    /// </remarks>
    /// <exception cref="InputException">There are too few scenarios, or no asset's return varies.</exception>
    public static Shrunk<AssetVector> Shrink(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        double[] all = scenarios.Means.Values.ToArray();
        double[][] moments = LedoitWolf.SecondMoments(scenarios);
        int[] risky =
        [
            .. Enumerable.Range(0, all.Length).Where(j => Math.Sqrt(moments[j][j]) > Constant * Math.Abs(all[j])),
        ];
        if (risky.Length == 0)
        {
            throw new InputException(
                "Every return is constant, so the means have no error to shrink. Use them as they are."
            );
        }

        T[] Pick<T>(T[] items) => Array.ConvertAll(risky, j => items[j]);
        List<string> notices =
            risky.Length == all.Length
                ? []
                :
                [
                    "The mean of a constant return is not shrunk: "
                        + $"{Spelling.Quote([.. scenarios.Assets.Except(Pick<string>([.. scenarios.Assets]))])}.",
                ];
        double rows = HalfLife.EffectiveRows(scenarios);
        double prior = risky.Length + 2;
        double precision = rows - prior;
        double[][]? factor = precision > 0 ? Cholesky(Array.ConvertAll(Pick(moments), Pick)) : null;
        if (factor is null)
        {
            var varying = ScenarioSet.WrapColumns(
                Pick<string>([.. scenarios.Assets]),
                Pick(scenarios.Columns),
                scenarios.Probabilities
            );
            factor = Cholesky(LedoitWolf.Shrink(varying).Estimate.Rows)
                ?? throw new InputException(
                    "There are too few distinct scenarios to shrink the means. Give more rows."
                );
            precision = rows;
            notices.Add(
                "The rows are too few, or the assets too alike, to invert the sample covariance, "
                    + "so the means were shrunk with the Ledoit-Wolf covariance."
            );
        }

        double[] ones = Whiten(factor, Array.ConvertAll(risky, _ => 1.0));
        double[] means = Whiten(factor, Pick(all));
        double target = TensorPrimitives.Dot<double>(ones, means) / TensorPrimitives.SumOfSquares<double>(ones);
        double intensity =
            prior / (prior + (precision * means.Zip(ones, (mean, one) => mean - (target * one)).Sum(gap => gap * gap)));
        Array.ForEach(risky, j => all[j] = double.Lerp(all[j], target, intensity));
        return new(new AssetVector(scenarios.Assets, all), intensity, target, notices);
    }

    // The rows of L in L Lᵀ; null where the matrix is singular.
    private static double[][]? Cholesky(double[][] matrix)
    {
        double[][] factor = new double[matrix.Length][];
        for (int i = 0; i < matrix.Length; i++)
        {
            double[] row = Whiten(factor, matrix[i][..i]);
            double left = matrix[i][i] - TensorPrimitives.SumOfSquares<double>(row);
            if (!(left > Dependent * matrix[i][i]))
            {
                return null;
            }

            factor[i] = [.. row, Math.Sqrt(left)];
        }

        return factor;
    }

    // Replaces the vector v by L⁻¹v.
    private static double[] Whiten(double[][] factor, double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] =
                (vector[i] - TensorPrimitives.Dot<double>(factor[i].AsSpan(0, i), vector.AsSpan(0, i))) / factor[i][i];
        }

        return vector;
    }
}
