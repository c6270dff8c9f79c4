using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// At θ = 1/R the entropic risk is 0, so for any probabilities q the Aumann-Serrano riskiness is at least the expected
/// loss under q divided by the relative entropy of q.
/// </summary>
internal sealed class AumannSerranoFormulation(ScenarioSet scenarios) : SmoothFormulation(scenarios)
{
    public override bool IsRiskiness => true;

    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        if (!(risk > 0))
        {
            return new double[P.Length];
        }

        double[] q = Tilted(outcomes, 1 / risk);
        double entropy = Entropy(q);
        return entropy > 0 ? Affine(q, 1 / entropy) : new double[P.Length];
    }

    // The measure is homogeneous: a move along X itself only scales it, and has no curvature.
    public override Expansion? Expand(Outcomes outcomes, double risk)
    {
        double[] q = Tangent(outcomes, risk);
        return new Expansion(q, Affine(q, 1 / risk)) { FreeMove = FreeMove.Scaling(outcomes, q, risk) };
    }

    protected override Minorant Admit(double[] q)
    {
        double[] probabilities = [.. q];
        Normalise(probabilities);
        return new Minorant(null, TensorPrimitives.Sum<double>(q) * Entropy(probabilities), Floor: 0);
    }
}
