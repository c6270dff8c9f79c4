using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>What the prices of the kinks say about a point, by weak duality as in the check.</summary>
/// <param name="ReducedCosts">The costs plus every kink's price times its normal.</param>
/// <param name="Objective">The objective's model at the point.</param>
/// <param name="Gap">How far the prices leave the bound from that.</param>
internal readonly record struct DualSolution(double[] ReducedCosts, double Objective, double Gap)
{
    public static DualSolution At(double[] point, double[] costs, IEnumerable<List<Kink>> groups, Region region)
    {
        double[] reduced = [.. costs];
        double objective = Kernels.Dot(costs, point);
        double gap = 0;
        foreach (Kink kink in groups.SelectMany(group => group).Where(kink => kink.Price != 0))
        {
            // Only a scenario in the tail should have both a price and a value.
            double worth = kink.Price * kink.ValueAt(point);
            bool isInTail = kink.Price == kink.Most;
            objective += isInTail ? worth : 0;
            gap += isInTail ? 0 : Math.Abs(worth);
            Kernels.AddScaled(kink.Price, kink.Normal, reduced);
        }

        // A weight without a bound may move by the size of the portfolio, and z by its own size.
        double leverage = Math.Max(1, TensorPrimitives.SumOfMagnitudes<double>(point.AsSpan(..^1)));
        for (int j = 0; j < region.AssetCount; j++)
        {
            double room = reduced[j] > 0 ? point[j] - region.Lower[j] : region.Upper[j] - point[j];
            gap += Math.Abs(reduced[j]) * (double.IsFinite(room) ? room : leverage);
        }

        return new DualSolution(reduced, objective, gap + Math.Abs(reduced[^1] * point[^1]));
    }
}
