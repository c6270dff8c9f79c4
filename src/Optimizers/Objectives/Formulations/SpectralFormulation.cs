using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// A coherent spectral measure is the largest expected loss under probabilities that give no event more than the
/// spectrum's integral up to that event's probability. The events to test are those of the highest ratios q/p.
/// </summary>
internal sealed class SpectralFormulation(ScenarioSet scenarios, Spectral measure) : ScenarioFormulation(scenarios)
{
    public override double[] Tangent(Outcomes outcomes, double risk) => Distorted(outcomes.Values, measure.WeightUpTo);

    protected override Minorant Admit(double[] q)
    {
        Normalise(q);
        int[] order = [.. Enumerable.Range(0, q.Length)];
        Array.Sort(Array.ConvertAll(order, s => -q[s] / P[s]), order);
        double mass = 0;
        double weight = 0;
        double share = 1;
        foreach (int s in order)
        {
            mass += P[s];
            weight += q[s];
            double allowed = measure.WeightUpTo(mass);
            if (weight > allowed + Tolerance.Feasibility)
            {
                share = Math.Min(share, (allowed - mass) / (weight - mass));
            }
        }

        Shrink(q, Math.Max(share, 0));
        return new Minorant(null, Divisor: 1);
    }
}
