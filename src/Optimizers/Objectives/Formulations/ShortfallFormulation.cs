using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// ES is the largest q-weighted loss over all q that sum to 1 with 0 ≤ q ≤ p/α. With α = 0 it is the worst loss.
/// </summary>
internal sealed class ShortfallFormulation(ScenarioSet scenarios, double alpha) : ScenarioFormulation(scenarios)
{
    private double[]? caps;

    public override double[] Tangent(Outcomes outcomes, double risk) =>
        Distorted(outcomes.Values, mass => Math.Min(mass / alpha, 1));

    protected override Minorant Admit(double[] q)
    {
        caps ??= Array.ConvertAll(P, p => p / alpha);
        TensorPrimitives.MinNumber(q, caps, q);
        double missing = 1 - TensorPrimitives.Sum<double>(q);

        // The caps sum to 1/α, so one pass always brings the sum to 1.
        for (int s = 0; s < q.Length && Math.Abs(missing) > Tolerance.Rounding; s++)
        {
            double change = Math.Clamp(missing, -q[s], caps[s] - q[s]);
            q[s] += change;
            missing -= change;
        }

        return new Minorant(null, Divisor: 1);
    }
}
