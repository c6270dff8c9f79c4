using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>A measure whose formulation gives its second derivatives. At a kink it has its tangents alone.</summary>
internal sealed class SmoothModel(Term term, SmoothFormulation formulation) : CurvedModel(term)
{
    // Next to a kink at the worst loss, the curvature times the spread of the outcomes has no limit, and would freeze
    // the steps. The planes know that kink better.
    private const double SharpestBend = 1e3;

    public override void AddCurvature(double[][] hessian, int[] assets)
    {
        bool isAtZero = Risk == 0 && (formulation.HasKinkAtZero || formulation.IsRiskiness);
        if (isAtZero || !double.IsFinite(Risk))
        {
            return;
        }

        Outcomes outcomes = Term.Problem.Scenarios.OutcomesOf(Weights);
        if (formulation.Expand(outcomes, Risk) is { } expansion)
        {
            double bend = TensorPrimitives.Sum<double>(expansion.Curvatures) * (outcomes.Mean + outcomes.WorstLoss);
            bool isAtKink = formulation.HasKinkAtWorstLoss && bend > SharpestBend;
            AddHessian(isAtKink ? Multiplier * SharpestBend / bend : Multiplier, expansion, hessian, assets);
        }
    }
}
