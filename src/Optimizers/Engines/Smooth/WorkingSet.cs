using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Smooth;

/// <summary>
/// The assets that a Newton step may move: those off their bounds at first, joined step by step by the most
/// promising of the rest. None leaves, or the set could swing back and forth. The Hessian costs the
/// square of their number, and most assets are never held.
/// </summary>
internal sealed class WorkingSet(ResolvedProblem problem)
{
    private const int LeastNewcomers = 6;

    // The fall in the objective per unit by which each asset would move off its bound.
    private readonly double[] gains = new double[problem.Region.AssetCount];
    private readonly bool[] isChosen = new bool[problem.Region.AssetCount];

    /// <summary>
    /// The assets for the next step, with all in which the weights differ from <paramref name="feasible"/>.
    /// </summary>
    public int[] Choose(double[] weights, double[] feasible)
    {
        for (int j = 0; j < weights.Length; j++)
        {
            bool isOffBounds = weights[j] > problem.Region.Lower[j] && weights[j] < problem.Region.Upper[j];
            isChosen[j] |= isOffBounds || weights[j] != feasible[j];
        }

        IEnumerable<int> all = Enumerable.Range(0, weights.Length);
        IEnumerable<int> promising = all.Where(j => gains[j] > 0).OrderByDescending(j => gains[j]);
        int newcomers = Math.Max(LeastNewcomers, isChosen.Count(true) / 4);
        foreach (int j in promising.Take(newcomers))
        {
            isChosen[j] = true;
        }

        return [.. all.Where(j => isChosen[j])];
    }

    /// <summary>
    /// Prices every asset under the dual solution of a step. True if none that was left out would gain more than the
    /// tolerance.
    /// </summary>
    public bool Price(Region region, double[] weights, double[] q, double[] rowPrices, double tolerance)
    {
        tolerance += Tolerance.Rounding * (problem.ReturnScale + Kernels.Largest(rowPrices));
        int[] outside = [.. Enumerable.Range(0, gains.Length).Where(j => !isChosen[j])];
        double[] returns = new double[outside.Length];
        double[][] columns = Array.ConvertAll(outside, j => problem.Scenarios.Columns[j]);
        Products.AddRows(columns, q, returns, problem.Source.Options.Threads);
        Array.Clear(gains);
        for (int k = 0; k < outside.Length; k++)
        {
            int j = outside[k];
            double gain = returns[k];
            for (int i = 0; i < rowPrices.Length; i++)
            {
                gain += rowPrices[i] * region.Rows[i].Coefficients[j];
            }

            bool hasRoom = gain > 0 ? weights[j] < region.Upper[j] : weights[j] > region.Lower[j];
            gains[j] = hasRoom && Math.Abs(gain) > tolerance ? Math.Abs(gain) : 0;
        }

        return !gains.ContainsAnyExcept(0.0);
    }
}
