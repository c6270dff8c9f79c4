namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>Lets each unproven point of a frontier learn from the one above it, from the top down.</summary>
internal static class DownwardSweep
{
    /// <param name="frontier">The frontier, along whose floors the risk never falls. That stays so.</param>
    /// <param name="improve">Takes a point and its neighbour, and returns the point or a better one.</param>
    public static Frontier Of(Frontier frontier, Func<Portfolio, Portfolio, Portfolio> improve)
    {
        Portfolio[] points = [.. frontier.Points];
        int[] downward = [.. Enumerable.Range(0, points.Length).OrderByDescending(i => FloorOf(points[i]))];
        Portfolio? above = null;
        Portfolio? safest = null;
        foreach (int i in downward)
        {
            if (above is not null && points[i].Status != SolveStatus.Optimal)
            {
                points[i] = NoRiskierThan(safest!, improve(points[i], above));
            }

            above = points[i];
            safest = safest?.Risk < above.Risk ? safest : above;
        }

        return new Frontier(frontier.Objective, points, frontier.Notes);
    }

    private static double FloorOf(Portfolio point) => point.Target?.Mean ?? double.NegativeInfinity;

    // A portfolio that meets a higher target meets a lower floor too.
    private static Portfolio NoRiskierThan(Portfolio higher, Portfolio point)
    {
        if (point.Target is { IsExact: true } || point.Risk <= higher.Risk)
        {
            return point;
        }

        return higher with
        {
            Target = point.Target,
            LowerBound = Math.Min(point.LowerBound, higher.Risk),
            Notes = [.. higher.Notes.Union(point.Notes)],
        };
    }
}
