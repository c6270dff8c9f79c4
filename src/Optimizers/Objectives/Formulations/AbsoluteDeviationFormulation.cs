using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// The mean absolute deviation is 2 E(mean - X)⁺: the largest loss from the mean under weights with 0 ≤ q ≤ 2p.
/// </summary>
internal sealed class AbsoluteDeviationFormulation(ScenarioSet scenarios) : ScenarioFormulation(scenarios)
{
    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        double mean = outcomes.Mean;
        return [.. P.Select((p, s) => outcomes.Values[s] < mean ? 2 * p : 0)];
    }

    protected override Minorant Admit(double[] q)
    {
        for (int s = 0; s < q.Length; s++)
        {
            q[s] = double.MinNative(q[s], 2 * P[s]);
        }

        Centre(q);
        return new Minorant(null, Divisor: 1, Floor: 0);
    }
}
