namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The three steps of which a search for the least VaR is made. Each goes from any weights to a local minimum that
/// meets the aim. A step depends on its arguments alone, so steps can run side by side and repeat exactly.
/// </summary>
internal sealed class QuantileSearch(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
{
    private readonly SingleLosses singleLosses = new(problem);

    /// <summary>The local minimum next to the start. If the start meets the aim, its VaR is no higher.</summary>
    public Find Polish(double[] start, Aim aim) => Evaluate(Descend(start, aim, pivots: 0).Weights());

    /// <summary>The best of an <see cref="ExchangeWalk"/> of so many pivots. It is no worse than polishing.</summary>
    public Find Exchange(double[] start, Aim aim, long pivots, int seed)
    {
        ExclusionSet excluded = Descend(start, aim, pivots);
        Find first = Evaluate(excluded.Weights());
        if (new ExchangeWalk(excluded, seed, token).Run(pivots) is not (double[] weights, double level))
        {
            return first;
        }

        // The walk may have raised the losses of scenarios that it did not see.
        Find found = Evaluate(weights);
        Find last = IsAtMost(found, level) ? found : Polish(weights, aim);
        return IsBetter(last, first) ? last : first;
    }

    /// <summary>The local minimum next to the best point of a <see cref="SmoothWalk"/>.</summary>
    public Find Smooth(double[] start, Aim aim, int steps, int seed) =>
        Polish(new SmoothWalk(problem, singleLosses, measure, start, seed).Run(aim, steps, token) ?? start, aim);

    public Find Evaluate(double[] weights) => new(weights, measure.Evaluate(problem.Scenarios.OutcomesOf(weights)));

    /// <summary>Whether one find's VaR is lower than another's by more than rounding.</summary>
    public bool IsBetter(Find challenger, Find held) =>
        challenger.Risk < held.Risk - (Tolerance.Improvement * problem.ReturnScale);

    // Descends on the scenarios near the VaR, and again on more of them for as long as others spoil the result.
    private ExclusionSet Descend(double[] start, Aim aim, long pivots)
    {
        var near = new NearScenarios(problem, measure, start, pivots);
        while (true)
        {
            var excluded = new ExclusionSet(problem, measure, near, token);
            excluded.StartAt(start, aim);
            excluded.Fill(random: null, except: -1);
            double[] weights = excluded.Weights();
            if (near.AreAll || IsAtMost(Evaluate(weights), excluded.Level))
            {
                return excluded;
            }

            near.AddThoseOf(weights);
        }
    }

    // The simplex's level is in scaled units, and includes the shifts that break ties.
    private bool IsAtMost(Find found, double level) =>
        found.Risk <= (level + (10 * Tolerance.Perturbation)) * problem.ReturnScale;
}
