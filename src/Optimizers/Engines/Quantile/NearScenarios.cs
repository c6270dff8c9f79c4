namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The scenarios whose losses are near the VaR of some weights, to which the simplex is confined. Those far beyond it
/// stay in the tail, and those far short of it are left out until some other weights bring them near.
/// </summary>
internal sealed class NearScenarios
{
    // The scenarios taken on each side of the VaR: at least so many, and so many more per weight off its bounds.
    private const int LeastMargin = 30;
    private const int MarginPerWeight = 3;

    // A walk strays further the longer it is, and gets one more scenario on each side for so many pivots.
    private const int PivotsPerScenario = 25;

    private readonly ScenarioSet scenarios;
    private readonly ValueAtRisk measure;
    private readonly Place[] places;
    private int margin;

    public NearScenarios(ResolvedProblem problem, ValueAtRisk measure, double[] start, long pivots)
    {
        scenarios = problem.Scenarios;
        this.measure = measure;
        places = new Place[scenarios.Count];
        (double[] lower, double[] upper, _) = problem.Region;
        int free = start.Where((weight, j) => weight > lower[j] && weight < upper[j]).Count();

        long wanted = LeastMargin + (MarginPerWeight * free) + (pivots / PivotsPerScenario);
        margin = (int)Math.Min(wanted, scenarios.Count);
        Room = measure.TailBudget;
        Outcomes outcomes = scenarios.OutcomesOf(start);
        (double deepest, double highest) = Range(outcomes);
        for (int s = 0; s < places.Length; s++)
        {
            if (outcomes.Values[s] < deepest)
            {
                places[s] = Place.Beyond;
                Room -= scenarios.ProbabilityOf(s);
            }
        }

        AddUpTo(outcomes, highest);
    }

    private enum Place : byte
    {
        LeftOut,
        Near,
        Beyond,
    }

    /// <summary>The probability of the tail that is left for the near scenarios.</summary>
    public double Room { get; }

    /// <summary>Whether no scenario is left out.</summary>
    public bool AreAll => !places.Contains(Place.LeftOut);

    /// <summary>The near scenarios, in their own order.</summary>
    public int[] List() => [.. Enumerable.Range(0, places.Length).Where(s => places[s] == Place.Near)];

    /// <summary>Adds every scenario that was left out.</summary>
    public void AddAll() => places.AsSpan().Replace(Place.LeftOut, Place.Near);

    /// <summary>Adds the scenarios that are near or beyond the VaR of other weights, with a wider margin.</summary>
    public void AddThoseOf(double[] weights)
    {
        margin = (int)Math.Min(1.5 * margin, scenarios.Count);
        Outcomes outcomes = scenarios.OutcomesOf(weights);
        AddUpTo(outcomes, Range(outcomes).Highest);
    }

    // The outcomes that lie a margin of scenarios below and above the VaR's own.
    private (double Deepest, double Highest) Range(Outcomes outcomes)
    {
        double boundary = -measure.Evaluate(outcomes);
        double[] values = outcomes.Values.ToArray();
        int rank = 0;
        foreach (double value in values)
        {
            rank += value < boundary ? 1 : 0;
        }

        double deepest = rank > margin ? Selection.Select(values, rank - margin) : double.NegativeInfinity;
        return (deepest, Selection.Select(values, Math.Min(rank + margin, values.Length - 1)));
    }

    private void AddUpTo(Outcomes outcomes, double highest)
    {
        ReadOnlySpan<double> values = outcomes.Values;
        for (int s = 0; s < places.Length; s++)
        {
            if (places[s] == Place.LeftOut && values[s] <= highest)
            {
                places[s] = Place.Near;
            }
        }
    }
}
