using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>Weight times the derivative of any measure, for each asset, by central differences.</summary>
internal sealed class RiskSlopes
{
    private readonly ScenarioSet scenarios;
    private readonly RiskMeasure measure;
    private readonly double[] weights;
    private readonly double[] outcomes;

    // The outcomes a step away, for one slope after another.
    private readonly double[] moved;

    public RiskSlopes(ScenarioSet scenarios, RiskMeasure measure, double[] weights)
    {
        this.scenarios = scenarios;
        this.measure = measure;
        this.weights = weights;
        outcomes = scenarios.OutcomesOf(weights).Values.ToArray();
        moved = new double[outcomes.Length];

        // Rounding in the outcomes follows the size of their terms, which may cancel.
        Scale = weights
            .Select((weight, j) => weight == 0 ? 0 : Math.Abs(weight) * Rounding.Largest(scenarios.ReturnsOf(j)))
            .Append(Rounding.Largest(outcomes))
            .Max();
    }

    /// <summary>The size of the largest outcome, or of the largest term in one.</summary>
    public double Scale { get; }

    /// <summary>Whether doubling the outcomes doubles the risk.</summary>
    public bool IsHomogeneous
    {
        get
        {
            double twice = 2 * Risk(outcomes);
            double ofDoubled = Risk(Array.ConvertAll(outcomes, outcome => 2 * outcome));
            return Math.Abs(ofDoubled - twice) <= Rounding.Span * Math.Max(Scale, Math.Abs(twice));
        }
    }

    /// <summary>
    /// Takes the slopes along E[r | X], each asset's returns averaged over the scenarios whose outcomes are tied. Tied
    /// outcomes then move together, so that the step crosses no kink of the measure.
    /// </summary>
    public double[] AcrossTies()
    {
        List<ArraySegment<int>> ties = TiedScenarios();
        return Parts(Averaged(outcomes, ties), j => Averaged(scenarios.ReturnsOf(j), ties));
    }

    /// <summary>
    /// Takes the slopes at a point close by. This serves measures of the path, whose kinks are not ties between
    /// outcomes.
    /// </summary>
    public double[] BesideKinks()
    {
        var random = new Random(0);
        double[] nudged = Array.ConvertAll(outcomes, x => x + (Rounding.Nudge * Scale * (random.NextDouble() - 0.5)));
        return Parts(nudged, j => scenarios.ReturnsOf(j).ToArray());
    }

    // The groups of two or more scenarios whose outcomes are equal but for rounding.
    private List<ArraySegment<int>> TiedScenarios()
    {
        int[] order = [.. Enumerable.Range(0, outcomes.Length)];
        double[] sorted = [.. outcomes];
        Array.Sort(sorted, order);
        List<ArraySegment<int>> ties = [];
        for (int first = 0, end = 1; end <= order.Length; end++)
        {
            if (end < order.Length && sorted[end] - sorted[end - 1] <= Rounding.Tie * Scale)
            {
                continue;
            }

            if (end - first > 1)
            {
                ties.Add(new ArraySegment<int>(order, first, end - first));
            }

            first = end;
        }

        return ties;
    }

    private double[] Parts(double[] at, Func<int, double[]> directionOf) =>
        [.. weights.Select((weight, j) => weight == 0 ? 0 : weight * Slope(at, directionOf(j)))];

    private double Slope(double[] at, double[] direction)
    {
        double step = Rounding.Step * Scale / Rounding.Largest(direction);
        double RiskAfter(double move)
        {
            TensorPrimitives.MultiplyAdd(direction, move, at, moved);
            return Risk(moved);
        }

        return double.IsNormal(step) ? (RiskAfter(step) - RiskAfter(-step)) / (2 * step) : 0;
    }

    private double[] Averaged(ReadOnlySpan<double> values, List<ArraySegment<int>> ties)
    {
        double[] averaged = values.ToArray();
        foreach (ArraySegment<int> tie in ties)
        {
            double mass = tie.Sum(scenarios.ProbabilityOf);
            double mean = mass > 0 ? tie.Sum(s => scenarios.ProbabilityOf(s) * averaged[s]) / mass : averaged[tie[0]];
            foreach (int s in tie)
            {
                averaged[s] = mean;
            }
        }

        return averaged;
    }

    private double Risk(double[] values) => measure.Evaluate(new Outcomes(values, scenarios.Probabilities));
}
