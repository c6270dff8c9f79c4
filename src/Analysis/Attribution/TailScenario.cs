namespace PortfolioOpt.Analysis;

/// <summary>One of the scenarios in which a portfolio does worst.</summary>
public sealed record TailScenario
{
    internal TailScenario(string label, double loss, double probability)
    {
        Label = label;
        Loss = loss;
        Probability = probability;
    }

    /// <summary>Its date or other label.</summary>
    public string Label { get; }

    /// <summary>The portfolio's loss in it; negative for a gain.</summary>
    public double Loss { get; }

    /// <summary>The part of its probability that lies in the tail: all of it, except at the tail's edge.</summary>
    public double Probability { get; }

    /// <summary>
    /// The worst scenarios of a portfolio, worst first, up to a total probability. Their weighted mean loss is the
    /// expected shortfall.
    /// </summary>
    /// <exception cref="InputException">A weight names an unknown asset.</exception>
    public static IReadOnlyList<TailScenario> Of(ScenarioSet scenarios, AssetVector weights, double probability)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(probability);
        double[] outcomes = scenarios.OutcomesOf(weights).Values.ToArray();
        List<TailScenario> tail = [];
        double left = probability;
        double edge = LowerTail.Of(outcomes, scenarios.Probabilities, probability).Boundary;
        bool MayBeInTail(int s) => outcomes[s] <= edge && scenarios.ProbabilityOf(s) > 0;
        foreach (int s in Enumerable.Range(0, outcomes.Length).Where(MayBeInTail).OrderBy(s => outcomes[s]))
        {
            if (left <= Rounding.Span * probability)
            {
                break;
            }

            // Unlike a negation, the subtraction turns an outcome of 0 into a loss of +0.
            double loss = 0 - outcomes[s];
            double inTail = Math.Min(left, scenarios.ProbabilityOf(s));
            tail.Add(new TailScenario(scenarios.LabelOf(s), loss, inTail));
            left -= inTail;
        }

        return tail;
    }
}
