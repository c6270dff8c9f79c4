using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>
/// Bounds a linear function over the constraints by weak duality. For any prices y,
/// c·w = (c - Aᵀy)·w + y·Aw, and each part has a least value that is plain from the limits.
/// </summary>
internal readonly struct Lagrangian(ResolvedProblem problem, Candidate candidate, ReturnTarget? target, double leverage)
{
    /// <summary>A lower bound on <c>costs · w</c>. Leaves the costs reduced by the prices.</summary>
    public double Least(Span<double> costs)
    {
        Region region = problem.Region;
        Certificate certificate = candidate.Certificate;
        double least = 0;
        for (int i = 0; i < certificate.RowPrices.Length; i++)
        {
            least += Price(region.Rows[i], certificate.RowPrices[i], costs);
        }

        if (target is { } t)
        {
            // Nearly tied means give the target a huge price. The row is widened to take in the candidate's own mean,
            // which may miss the target within the tolerance, and the rounding in a mean. That only lowers the bound.
            double mean = problem.Reach(t);
            double own = problem.MeanOf(candidate.Weights);
            double noise = Tolerance.Rounding / 8 * leverage * problem.MeanScale;
            double min = Math.Min(mean, own) - noise;
            double max = t.IsExact ? Math.Max(mean, own) + noise : double.PositiveInfinity;
            least += Price(new Row(problem.Means, min, max), certificate.MeanPrice, costs);
        }

        // A rounding error times an infinite bound would prove nothing, so a weight without a bound is
        // allowed to move by the whole size of the portfolio. By convexity the gap grows at most in proportion beyond
        // that.
        for (int j = 0; j < costs.Length; j++)
        {
            double limit = costs[j] > 0 ? region.Lower[j] : region.Upper[j];
            double weight = double.IsFinite(limit) ? limit : candidate.Weights[j] + Math.CopySign(leverage, limit);
            least += costs[j] * weight;
        }

        return least;
    }

    private static double Price(Row row, double price, Span<double> costs)
    {
        double limit = price > 0 ? row.Min : row.Max;
        if (!double.IsFinite(limit))
        {
            return 0;
        }

        TensorPrimitives.MultiplyAdd(row.Coefficients, -price, costs, costs);
        return price * limit;
    }
}
