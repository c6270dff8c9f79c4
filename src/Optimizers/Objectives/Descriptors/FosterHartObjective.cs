using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Growth;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Foster-Hart riskiness: primal-dual Newton, and the same from a cold start as its fallback.</summary>
internal sealed class FosterHartObjective(FosterHart measure) : ConvexObjective(measure)
{
    public override Formulation Formulate(ResolvedProblem problem) => new FosterHartFormulation(problem.Scenarios);

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new FosterHartEngine(run.Problem, careful: false, run.Token);

    protected override Stretches PlanStretches(ResolvedProblem problem) => TailEngine.PlanStretches(problem);

    protected override Func<IConvexEngine> Fallback(SolveRun run, Formulation formulation) =>
        () => new FosterHartEngine(run.Problem, careful: true, run.Token);
}
