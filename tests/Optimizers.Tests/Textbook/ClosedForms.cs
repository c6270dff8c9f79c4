using MathNet.Numerics.LinearAlgebra;

namespace PortfolioOpt.Optimizers.Tests;

internal static class ClosedForms
{
    /// <summary>
    /// The least volatility of long positions in at most so many of the first assets. It tries every subset, whose
    /// least variance is 1 / 1ᵀΣ⁻¹1 at the weights Σ⁻¹1, scaled to a sum of 1.
    /// </summary>
    public static double LeastLongOnlyVolatility(Matrix<double> covariance, int assets, int mostHeld)
    {
        double OfSubset(int mask)
        {
            int[] held = [.. Enumerable.Range(0, assets).Where(j => (mask & (1 << j)) != 0)];
            var part = Matrix<double>.Build.Dense(held.Length, held.Length, (i, j) => covariance[held[i], held[j]]);
            var direction = part.Solve(Vector<double>.Build.Dense(held.Length, 1));
            return direction.Minimum() >= 0 ? 1 / Math.Sqrt(direction.Sum()) : double.PositiveInfinity;
        }

        return Enumerable.Range(1, (1 << assets) - 1).Where(mask => int.PopCount(mask) <= mostHeld).Min(OfSubset);
    }
}
