using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// The expectile risk is the largest expected loss under probabilities q whose ratios q/p differ by at most the factor
/// (1 - τ)/τ.
/// </summary>
internal sealed class ExpectileFormulation(ScenarioSet scenarios, double tau) : ScenarioFormulation(scenarios)
{
    // The ratio q/p of a scenario this much less likely than the likeliest is mostly rounding.
    private const double Negligible = 1e-4;

    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        double[] q = [.. P.Select((p, s) => p * (outcomes.Values[s] < -risk ? 1 - tau : tau))];
        Normalise(q);
        return q;
    }

    protected override Minorant Admit(double[] q)
    {
        // Any least ratio gives a valid bound. This one changes sound weights the least.
        double least = double.PositiveInfinity;
        double most = 0;
        double likely = Negligible * TensorPrimitives.Max<double>(P);
        double factor = (1 - tau) / tau;
        for (int s = 0; s < q.Length; s++)
        {
            if (P[s] >= likely)
            {
                least = double.MinNative(least, q[s] / P[s]);
                most = double.MaxNative(most, q[s] / P[s]);
            }
        }

        least = Math.Max(least, most / factor);
        for (int s = 0; s < q.Length; s++)
        {
            q[s] = double.MinNative(double.MaxNative(q[s], least * P[s]), factor * least * P[s]);
        }

        Normalise(q);
        return new Minorant(null, Divisor: 1);
    }
}
