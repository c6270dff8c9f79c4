using System.Numerics.Tensors;

namespace PortfolioOpt.Measures.Estimates;

/// <summary>
/// Ledoit and Wolf's shrinkage of a covariance toward a multiple of the identity, as scikit-learn defines it.
/// </summary>
public static class LedoitWolf
{
    // An asset whose volatility grows by more than this factor is mostly the target.
    private const double LargeRise = 2;

    /// <summary>
    /// Shrinks the covariance S with divisor T toward m·I, where m is the mean variance. The intensity is
    /// Σ p² ‖x xᵀ - S‖² / ‖S - m·I‖², at most 1, over the centred rows x, each with p = 1 / T.
    /// </summary>
    /// <remarks>
    /// Probabilities take the place of 1 / T. They are read as the weights of sampled rows, such as those of
    /// <see cref="HalfLife"/>.
    /// </remarks>
    /// <exception cref="InputException">There is only one scenario, or the returns are too large to square.</exception>
    public static Shrunk<CovarianceMatrix> Shrink(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        double[][] rows = SecondMoments(scenarios);
        double[] variances = [.. rows.Select((row, j) => row[j])];
        double target = variances.Average();
        double SquaredGaps(double[] row, int i) =>
            row.Select((value, j) => i == j ? value - target : value).Sum(gap => gap * gap);
        double distance = rows.Select(SquaredGaps).Sum();
        double noise = Noise(scenarios, rows);
        if (!double.IsFinite(distance + noise))
        {
            throw new InputException(
                "The returns are too large to shrink their covariance. Give them in a larger unit."
            );
        }

        double intensity = distance > 0 ? Math.Clamp(noise / distance, 0, 1) : 0;
        for (int j = 0; j < rows.Length; j++)
        {
            TensorPrimitives.Multiply(rows[j], 1 - intensity, rows[j]);
            rows[j][j] += intensity * target;
        }

        string[] inflated = [.. scenarios.Assets.Where((_, j) => rows[j][j] > LargeRise * LargeRise * variances[j])];
        List<string> notices = [];
        if (inflated.Length > 0)
        {
            notices.Add(
                $"Shrinking the covariance more than doubles the volatility of {Spelling.Quote(inflated)}. "
                    + "It suits assets of similar risk, not cash beside shares."
            );
        }

        return new(CovarianceMatrix.Wrap(scenarios.Assets, rows), intensity, target, [.. notices]);
    }

    /// <summary>The rows of Σ p x xᵀ over the centred scenarios x.</summary>
    internal static double[][] SecondMoments(ScenarioSet scenarios)
    {
        if (scenarios.Count < 2)
        {
            throw new InputException("Shrinkage needs at least two scenarios, and there is one. Give more rows.");
        }

        double[] scale = [.. Enumerable.Range(0, scenarios.Count).Select(s => Math.Sqrt(scenarios.ProbabilityOf(s)))];
        return Gram.Of(scenarios.Columns, scenarios.Means.Values, scale);
    }

    // Σ p² ‖x xᵀ - S‖² = Σ p² ‖x‖⁴ - 2 ⟨Σ p² x xᵀ, S⟩ + ‖S‖² Σ p². With equal p, the second matrix is S / T.
    private static double Noise(ScenarioSet scenarios, double[][] moments)
    {
        double[] squaredLengths = new double[scenarios.Count];
        double[] centred = new double[scenarios.Count];
        for (int j = 0; j < moments.Length; j++)
        {
            TensorPrimitives.Subtract(scenarios.ReturnsOf(j), scenarios.Means.Values[j], centred);
            TensorPrimitives.MultiplyAdd<double>(centred, centred, squaredLengths, squaredLengths);
        }

        double fourthPowers = squaredLengths
            .Select((squaredLength, s) => squaredLength * scenarios.ProbabilityOf(s))
            .Sum(term => term * term);
        double squaredNorm = moments.Sum(row => TensorPrimitives.SumOfSquares<double>(row));
        double size = squaredNorm / HalfLife.EffectiveRows(scenarios);
        double cross = scenarios.IsSample ? size : WeightedCrossTerm(scenarios, moments);
        return fourthPowers - (2 * cross) + size;
    }

    // ⟨Σ p² x xᵀ, S⟩
    private static double WeightedCrossTerm(ScenarioSet scenarios, double[][] moments)
    {
        double[][] weighted = Gram.Of(scenarios.Columns, scenarios.Means.Values, scenarios.Probabilities);
        return weighted.Zip(moments, (row, other) => TensorPrimitives.Dot<double>(row, other)).Sum();
    }
}
