using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// A measure that is the largest weighted loss, less a penalty, over a set of scenario weights: its dual set.
/// </summary>
internal abstract class ScenarioFormulation(ScenarioSet scenarios) : Formulation
{
    private double[]? admitted;
    private WeightedLosses? losses;

    protected ScenarioSet Scenarios => scenarios;

    /// <summary>The probabilities.</summary>
    protected double[] P { get; } =
        scenarios.IsSample
            ? [.. Enumerable.Repeat(1.0 / scenarios.Count, scenarios.Count)]
            : scenarios.Probabilities.ToArray();

    public sealed override Minorant Below(Candidate candidate) => Below(candidate, threads: 1);

    public sealed override Minorant[] Below(Candidate[] candidates, int threads) =>
        Array.ConvertAll(candidates, candidate => Below(candidate, threads));

    public sealed override Certificate Touch(double[] point, double risk) =>
        new() { ScenarioWeights = Tangent(scenarios.OutcomesOf(point), risk) };

    /// <summary>Scenario weights, not negative, at which the largest weighted loss is reached.</summary>
    public abstract double[] Tangent(Outcomes outcomes, double risk);

    /// <summary>
    /// Changes weights that are not negative into a member of the dual set, and returns the rest of their bound.
    /// </summary>
    protected abstract Minorant Admit(double[] q);

    /// <summary>Makes the weights measure losses from the mean and not from 0.</summary>
    protected void Centre(double[] q) => TensorPrimitives.MultiplyAdd(P, -TensorPrimitives.Sum<double>(q), q, q);

    /// <summary>Scales the weights to a sum of 1. Weights that are all 0 become the probabilities.</summary>
    protected void Normalise(double[] q)
    {
        double sum = TensorPrimitives.Sum<double>(q);
        if (sum > 0)
        {
            TensorPrimitives.Divide(q, sum, q);
        }
        else
        {
            P.CopyTo(q, 0);
        }
    }

    /// <summary>Moves weights that sum to 1 towards the probabilities, keeping this share of their distance.</summary>
    protected void Shrink(double[] q, double share)
    {
        for (int s = 0; s < q.Length && share < 1; s++)
        {
            q[s] = P[s] + (share * (q[s] - P[s]));
        }
    }

    /// <summary>
    /// Gives each scenario, from the worst upward, the rise in a distortion of the cumulative probability.
    /// </summary>
    protected double[] Distorted(ReadOnlySpan<double> values, Func<double, double> distortion)
    {
        int[] order = [.. Enumerable.Range(0, P.Length)];
        Array.Sort(values.ToArray(), order);
        double[] q = new double[P.Length];
        double mass = 0;
        double before = 0;
        foreach (int s in order)
        {
            mass += P[s];
            double through = distortion(Math.Min(mass, 1));
            q[s] = through - before;
            before = through;
        }

        return q;
    }

    private Minorant Below(Candidate candidate, int threads)
    {
        double[] q = admitted ??= new double[P.Length];
        double[] proposed = candidate.Certificate.ScenarioWeights;
        TensorPrimitives.MaxNumber(proposed, 0, q);
        q.AsSpan(proposed.Length).Clear();
        Minorant minorant = Admit(q);
        if (!(minorant.Divisor > 0))
        {
            return minorant;
        }

        losses ??= new WeightedLosses(scenarios);
        return minorant with { Costs = losses.Under(q, threads) };
    }
}
