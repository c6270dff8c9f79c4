using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Corners;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A measure that is one program on the tuned simplex, with OR-Tools as its fallback.</summary>
internal abstract class SimplexObjective(RiskMeasure measure) : ConvexObjective(measure), ICornerObjective
{
    public abstract override LinearForm LinearForm { get; }

    public Frontier Corners(SolveRun run)
    {
        if (run.Options.UseReferenceEngine)
        {
            throw new InputException(
                "OR-Tools does not find the corners of a frontier. "
                    + "Use the default engine, or ask for evenly spaced points."
            );
        }

        // The check of each corner reads every scenario anyway, so the walk has no screen and copies whole columns.
        ResolvedProblem problem = run.Problem;
        new MemoryEstimate(problem).RequireSimplex(Measure, copiesReturns: true);
        using PointwiseSolver solver = CreateLinearSolver(run);
        var corners = new SimplexCorners(run, new Checker(problem, Measure, Formulate(problem)), solver);
        return corners.Trace(new ParametricWalk(problem, CreateProgram(problem, screened: false, run.Token)));
    }

    protected abstract TailProgram CreateProgram(ResolvedProblem problem, bool screened, CancellationToken token);

    protected sealed override Stretches PlanStretches(ResolvedProblem problem) => TailEngine.PlanStretches(problem);

    protected sealed override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new TailEngine(CreateProgram(run.Problem, screened: true, run.Token));
}
