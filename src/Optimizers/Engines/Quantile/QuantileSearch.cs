namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The three steps of which a search for the least VaR is made. Each goes from any weights to a local minimum that
/// meets the aim. A step depends on its arguments alone, so steps can run side by side and repeat exactly.
/// </summary>
internal sealed class QuantileSearch(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
{
    private const int MostDescents = 20;

    private readonly SingleLosses singleLosses = new(problem);

    /// <summary>The local minimum next to the start. If the start meets the aim, its VaR is no higher.</summary>
    public Find Polish(double[] start, Aim aim) => Descend(start, aim, pivots: 0).Found;

    /// <summary>The best of an <see cref="ExchangeWalk"/> of so many pivots. It is no worse than polishing.</summary>
    public Find Exchange(double[] start, Aim aim, long pivots, int seed)
    {
        (NearScenarios near, ExclusionSet excluded, Find first) = Descend(start, aim, pivots);
        if (Attempt(near, () => new ExchangeWalk(excluded, seed, token).Run(pivots)) is not (var weights, var level))
        {
            return first;
        }

        // The walk may have moved the losses of scenarios that it did not see across the VaR.
        Find found = Evaluate(weights);
        Find last = Compare(found, level) == 0 ? found : Polish(weights, aim);
        return IsBetter(last, first) ? last : first;
    }

    /// <summary>The local minimum next to the best point of a <see cref="SmoothWalk"/>.</summary>
    public Find Smooth(double[] start, Aim aim, int steps, int seed) =>
        Polish(new SmoothWalk(problem, singleLosses, measure, start, seed).Run(aim, steps, token) ?? start, aim);

    /// <summary>Whether one find's VaR is lower than another's by more than rounding.</summary>
    public bool IsBetter(Find challenger, Find held) =>
        challenger.Risk < held.Risk - (Tolerance.Improvement * problem.ReturnScale);

    // Without floors on the weights, a program on some scenarios can fall without end where that on all does not.
    private static T? Attempt<T>(NearScenarios near, Func<T?> solve)
    {
        try
        {
            return solve();
        }
        catch (SolveFailedException) when (!near.AreAll)
        {
            return default;
        }
    }

    // A VaR below the simplex's level shows that a scenario which was kept in the tail has left it. Its room is then
    // used by another descent.
    private Descent Descend(double[] start, Aim aim, long pivots)
    {
        Descent descent = DescendOnce(start, aim, pivots);
        for (int count = 1; count < MostDescents && Compare(descent.Found, descent.Excluded.Level) < 0; count++)
        {
            descent = DescendOnce(descent.Found.Weights, aim, pivots);
        }

        return descent;
    }

    // Descends on the scenarios near the VaR, and again on more of them for as long as others spoil the result.
    private Descent DescendOnce(double[] start, Aim aim, long pivots)
    {
        var near = new NearScenarios(problem, measure, start, pivots);
        while (true)
        {
            var excluded = new ExclusionSet(problem, measure, near, token);
            if (Attempt(near, () => excluded.DescendFrom(start, aim)) is not { } weights)
            {
                near.AddAll();
                continue;
            }

            Find found = Evaluate(weights);
            if (near.AreAll || Compare(found, excluded.Level) <= 0)
            {
                return new Descent(near, excluded, found);
            }

            near.AddThoseOf(weights);
        }
    }

    private Find Evaluate(double[] weights) => new(weights, measure.Evaluate(problem.Scenarios.OutcomesOf(weights)));

    // The sign of the VaR less the simplex's level, which is in scaled units and includes the shifts that break ties.
    private int Compare(Find found, double level)
    {
        double excess = (found.Risk / problem.ReturnScale) - level;
        return Math.Abs(excess) > 10 * Tolerance.Perturbation ? Math.Sign(excess) : 0;
    }

    private sealed record Descent(NearScenarios Near, ExclusionSet Excluded, Find Found);
}
