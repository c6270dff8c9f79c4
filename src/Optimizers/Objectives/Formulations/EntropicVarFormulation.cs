using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// Entropic VaR is the largest expected loss under probabilities whose relative entropy is at most -log α.
/// </summary>
internal sealed class EntropicVarFormulation(ScenarioSet scenarios, EntropicValueAtRisk measure)
    : SmoothFormulation(scenarios)
{
    private readonly double mostEntropy = -Math.Log(measure.Alpha);

    public override bool HasKinkAtWorstLoss => true;

    public override double[] Tangent(Outcomes outcomes, double risk)
    {
        if (Expand(outcomes, risk) is { } expansion)
        {
            return expansion.Weights;
        }

        double worst = outcomes.WorstLoss;
        double[] q = [.. P.Select((p, s) => outcomes.Values[s] == -worst ? p : 0)];
        Normalise(q);
        return q;
    }

    // The measure has a kink where it equals the worst loss. Elsewhere it is the entropic risk at the best θ, which
    // takes up the part of a move that is along X.
    public override Expansion? Expand(Outcomes outcomes, double risk)
    {
        double theta = 1 / measure.Minimise(outcomes).Z;
        if (!double.IsFinite(theta))
        {
            return null;
        }

        double[] q = Tilted(outcomes, theta);
        double[] centred = Affine(outcomes.Values, 1, -TensorPrimitives.Dot(q, outcomes.Values));
        double[] weighted = new double[q.Length];
        TensorPrimitives.Multiply<double>(q, centred, weighted);
        double variance = TensorPrimitives.Dot<double>(weighted, centred);
        return variance > 0
            ? new Expansion(q, Affine(q, theta)) { CentreWeights = q, FreeMove = new(centred, weighted, variance) }
            : null;
    }

    // Entropy is convex and 0 at p, so it shrinks at least in proportion.
    protected override Minorant Admit(double[] q)
    {
        Normalise(q);
        Shrink(q, mostEntropy / Entropy(q));
        return new Minorant(null, Divisor: 1);
    }
}
