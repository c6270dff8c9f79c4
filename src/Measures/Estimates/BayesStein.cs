using System.Numerics.Tensors;

namespace PortfolioOpt.Measures.Estimates;

/// <summary>Jorion's Bayes-Stein shrinkage of means toward the mean of the portfolio of least variance.</summary>
public static class BayesStein
{
    // A deviation below this share of the mean is the rounding in a price that grows at a fixed rate.
    private const double ConstantReturn = 1e-9;

    // An asset with less than this share of its variance left unexplained by the others is a mix of them.
    private const double DependentAsset = 1e-10;

    /// <summary>
    /// Shrinks the means m of N assets toward g = 1ᵀC⁻¹m / 1ᵀC⁻¹1 with the intensity
    /// (N + 2) / (N + 2 + T (m - g)ᵀC⁻¹(m - g)), where C is the covariance with divisor T - N - 2.
    /// </summary>
    /// <remarks>
    /// Where that C has no inverse, <see cref="LedoitWolf"/> gives C, with a notice. An asset with a constant return
    /// keeps its mean and is not counted. With probabilities, T is <see cref="HalfLife.EffectiveRows"/>.
    /// </remarks>
    /// <exception cref="InputException">There are too few scenarios, or no asset's return varies.</exception>
    public static Shrunk<AssetVector> Shrink(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        double[] means = scenarios.Means.Values.ToArray();
        double[][] moments = LedoitWolf.SecondMoments(scenarios);
        bool Varies(int j) => Math.Sqrt(moments[j][j]) > ConstantReturn * Math.Abs(means[j]);
        int[] risky = [.. Enumerable.Range(0, means.Length).Where(Varies)];
        if (risky.Length == 0)
        {
            throw new InputException(
                "Every return is constant, so the means have no error to shrink. Use them as they are."
            );
        }

        T[] OfRisky<T>(IReadOnlyList<T> byAsset) => Array.ConvertAll(risky, j => byAsset[j]);
        List<string> notices = [];
        if (risky.Length < means.Length)
        {
            string[] constant = [.. scenarios.Assets.Where((_, j) => !Varies(j))];
            notices.Add($"The mean of a constant return is not shrunk: {Spelling.Quote(constant)}.");
        }

        // The moments M have the divisor T, so T C⁻¹ = (T - N - 2) M⁻¹. That factor is the precision.
        double rows = HalfLife.EffectiveRows(scenarios);
        double prior = risky.Length + 2;
        double precision = rows - prior;
        double[][]? factor = precision > 0 ? Cholesky(Array.ConvertAll(OfRisky(moments), OfRisky)) : null;
        if (factor is null)
        {
            string[] names = OfRisky(scenarios.Assets);
            factor = LedoitWolfFactor(
                ScenarioSet.WrapColumns(names, OfRisky(scenarios.Columns), scenarios.Probabilities)
            );
            precision = rows;
            notices.Add(
                "The rows are too few, or the assets too alike, to invert the sample covariance, "
                    + "so the means were shrunk with the Ledoit-Wolf covariance."
            );
        }

        (double target, double squaredDistance) = NearestCommonMean(factor, OfRisky(means));
        double intensity = prior / (prior + (precision * squaredDistance));
        foreach (int j in risky)
        {
            means[j] = double.Lerp(means[j], target, intensity);
        }

        return new(new AssetVector(scenarios.Assets, means), intensity, target, notices);
    }

    // For M = L Lᵀ: g = 1ᵀM⁻¹m / 1ᵀM⁻¹1 and (m - g)ᵀM⁻¹(m - g). The means are overwritten.
    private static (double Mean, double SquaredDistance) NearestCommonMean(double[][] factor, double[] means)
    {
        double[] whiteOnes = Whiten(factor, Array.ConvertAll(means, _ => 1.0));
        double[] whiteMeans = Whiten(factor, means);
        double common =
            TensorPrimitives.Dot<double>(whiteOnes, whiteMeans) / TensorPrimitives.SumOfSquares<double>(whiteOnes);
        return (common, whiteMeans.Zip(whiteOnes, (mean, one) => mean - (common * one)).Sum(gap => gap * gap));
    }

    private static double[][] LedoitWolfFactor(ScenarioSet scenarios) =>
        Cholesky(LedoitWolf.Shrink(scenarios).Estimate.Rows)
        ?? throw new InputException("There are too few distinct scenarios to shrink the means. Give more rows.");

    // The rows of L in L Lᵀ; null where the matrix is singular.
    private static double[][]? Cholesky(double[][] matrix)
    {
        double[][] factor = new double[matrix.Length][];
        for (int i = 0; i < matrix.Length; i++)
        {
            double[] row = Whiten(factor, matrix[i][..i]);
            double unexplained = matrix[i][i] - TensorPrimitives.SumOfSquares<double>(row);
            if (!(unexplained > DependentAsset * matrix[i][i]))
            {
                return null;
            }

            factor[i] = [.. row, Math.Sqrt(unexplained)];
        }

        return factor;
    }

    // Replaces the vector v by L⁻¹v.
    private static double[] Whiten(double[][] factor, double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            double explained = TensorPrimitives.Dot<double>(factor[i].AsSpan(0, i), vector.AsSpan(0, i));
            vector[i] = (vector[i] - explained) / factor[i][i];
        }

        return vector;
    }
}
