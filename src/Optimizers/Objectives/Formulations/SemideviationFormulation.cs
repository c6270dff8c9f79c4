using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>By Cauchy-Schwarz, the semideviation is at least Σ q (threshold - X) / √Σ(q²/p) for any q ≥ 0.</summary>
internal sealed class SemideviationFormulation(ScenarioSet scenarios, double? threshold) : SmoothFormulation(scenarios)
{
    public override bool HasKinkAtZero => true;

    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        double[] q = Affine(outcomes.Values, -1, threshold ?? outcomes.Mean);
        TensorPrimitives.Max(q, 0, q);
        TensorPrimitives.Multiply<double>(q, P, q);
        return Affine(q, risk > 0 ? 1 / risk : 0);
    }

    // The curvature is that of half the square, which is piecewise quadratic and has the same minimum.
    public override Expansion? Expand(Outcomes outcomes, double risk)
    {
        double[] q = Tangent(outcomes, risk);
        double[] curvatures = [.. q.Select((weight, s) => weight > 0 ? P[s] / risk : 0)];
        if (threshold is not null)
        {
            return new Expansion(q, curvatures);
        }

        Centre(q);
        return new Expansion(q, curvatures) { CentreWeights = P };
    }

    protected override Minorant Admit(double[] q)
    {
        double length = Math.Sqrt(q.Select((weight, s) => weight * weight / P[s]).Sum());
        double constant = TensorPrimitives.Sum<double>(q) * (threshold ?? 0);
        if (threshold is null)
        {
            Centre(q);
        }

        return new Minorant(null, length, constant, Floor: 0);
    }
}
