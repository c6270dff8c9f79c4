namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// Small linear programs over a region: the simplex with no scenarios, which spares loading OR-Tools.
/// </summary>
internal static class LinearProgram
{
    /// <summary>Weights within the region, sought from the given ones or else from 0. Null if there are none.</summary>
    public static double[]? FeasiblePoint(Region region, double[]? near = null)
    {
        if (region.HasCrossedLimits)
        {
            return null;
        }

        double[] nearest = [.. region.Lower.Select((lower, j) => Math.Clamp(near?[j] ?? 0, lower, region.Upper[j]))];
        TailSimplex simplex = StartAt(region, nearest);
        return simplex.Solve() == SimplexOutcome.Optimal ? simplex.Vertex.Weights() : null;
    }

    /// <summary>
    /// The weights with the highest value of <c>gains · w</c> in a region that is not empty, or null if the value has
    /// no limit.
    /// </summary>
    public static double[]? Maximise(Region region, double[] gains, double[] start)
    {
        TailSimplex simplex = StartAt(region, start);
        simplex.Vertex.SetCosts(Array.ConvertAll(gains, gain => -gain));
        return simplex.Solve() switch
        {
            SimplexOutcome.Optimal => simplex.Vertex.Weights(),
            SimplexOutcome.Unbounded => null,
            _ => throw new SolveFailedException("the simplex lost the feasible region"),
        };
    }

    private static TailSimplex StartAt(Region region, double[] weights)
    {
        var simplex = new TailSimplex(new KinkMatrix(region), CancellationToken.None);
        simplex.Vertex.StartAt(weights);
        return simplex;
    }
}
