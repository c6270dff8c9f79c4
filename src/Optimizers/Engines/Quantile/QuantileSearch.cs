namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>The steps of the VaR search within bounds and rows, which end on the simplex.</summary>
internal sealed class QuantileSearch(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
    : IQuantileSearch
{
    private const int MostDescents = 20;

    private readonly SingleLosses singleLosses = new(problem);

    public Find Polish(double[] start, Aim aim) => Descend(start, aim, pivots: 0).Found;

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

    public Find Smooth(double[] start, Aim aim, int steps, int seed) =>
        Polish(Walk(start, aim, steps, seed, limits: null), aim);

    /// <summary>The best point of a <see cref="SmoothWalk"/>, or the start if there is nothing to smooth.</summary>
    public double[] Walk(double[] start, Aim aim, int steps, int seed, LimitTangents? limits) =>
        new SmoothWalk(problem, singleLosses, measure, start, seed) { Limits = limits }.Run(aim, steps, token) ?? start;

    public Find Evaluate(double[] weights) => new(weights, measure.Evaluate(problem.Scenarios.OutcomesOf(weights)));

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

    // The sign of the VaR less the simplex's level, which is in scaled units and includes the shifts that break ties.
    private int Compare(Find found, double level)
    {
        double excess = (found.Risk / problem.ReturnScale) - level;
        return Math.Abs(excess) > 10 * Tolerance.Perturbation ? Math.Sign(excess) : 0;
    }

    private sealed record Descent(NearScenarios Near, ExclusionSet Excluded, Find Found);
}
