using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A measure with second derivatives: Newton's method, with cutting planes as its fallback.</summary>
internal abstract class SmoothObjective(RiskMeasure measure) : ConvexObjective(measure)
{
    public abstract override SmoothFormulation Formulate(ResolvedProblem problem);

    protected sealed override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new SmoothEngine(run.Problem, Measure, (SmoothFormulation)formulation, run.Token);
}
