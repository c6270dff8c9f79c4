using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Model;

namespace PortfolioOpt.Optimizers.Growth;

/// <summary>
/// The assets that a Newton step may move: those off their bounds, and the most promising of the rest.
/// The Hessian costs the square of their number, and most assets are never held.
/// </summary>
internal sealed class WorkingSet(ResolvedProblem problem)
{
    private const int LeastNewcomers = 6;

    // The fall in the objective per unit by which each asset would move off its bound.
    private readonly double[] gains = new double[problem.Region.AssetCount];
    private int[] chosen = [];

    /// <summary>The assets for the next step, with all in which the weights differ from <paramref name="feasible"/>.</summary>
    public int[] Choose(double[] weights, double[] feasible)
    {
        List<int> assets = [], newcomers = [];
        for (int j = 0; j < weights.Length; j++)
        {
            bool isInside = weights[j] > problem.Region.Lower[j] && weights[j] < problem.Region.Upper[j];
            (isInside || weights[j] != feasible[j] ? assets : gains[j] > 0 ? newcomers : null)?.Add(j);
        }

        return chosen = [.. assets, .. newcomers.OrderByDescending(j => gains[j]).Take(Math.Max(LeastNewcomers, assets.Count / 2))];
    }

    /// <summary>Prices every asset under the dual solution of a step. True if none that was left out would gain more than the tolerance.</summary>
    public bool Price(Region region, double[] weights, double[] q, double[] rowPrices, double tolerance)
    {
        tolerance += Tolerance.Rounding * (problem.ReturnScale + Kernels.Largest(rowPrices));
        bool isPriced = true;
        for (int j = 0; j < gains.Length; j++)
        {
            double gain = TensorPrimitives.Dot<double>(problem.Scenarios.Columns[j], q);
            for (int i = 0; i < rowPrices.Length; i++)
            {
                gain += rowPrices[i] * region.Rows[i].Coefficients[j];
            }

            bool hasRoom = gain > 0 ? weights[j] < region.Upper[j] : weights[j] > region.Lower[j];
            bool wasChosen = chosen.Contains(j);
            isPriced &= wasChosen || !hasRoom || Math.Abs(gain) <= tolerance;

            // An asset that stayed on its bound is kept while the prices rest on it, or the set could swing back and forth.
            gains[j] = Math.Abs(gain) <= tolerance ? (wasChosen ? double.MaxValue : 0) : hasRoom ? Math.Abs(gain) : 0;
        }

        return isPriced;
    }
}
