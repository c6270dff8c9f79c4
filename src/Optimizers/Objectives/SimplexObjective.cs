using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A measure that is one program on the tuned simplex, with OR-Tools as its fallback.</summary>
internal abstract class SimplexObjective(RiskMeasure measure) : ConvexObjective(measure)
{
    public abstract override LinearForm LinearForm { get; }

    protected abstract TailProgram CreateProgram(ResolvedProblem problem, CancellationToken token);

    protected sealed override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new TailEngine(CreateProgram(run.Problem, run.Token));
}
