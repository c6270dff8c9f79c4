using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.Holdings;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Engines.Sequential;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// A convex measure: a formulation for the check, an engine, and a fallback. From those it can be minimised under every
/// constraint, and limited under any objective. <see cref="SimplexObjective"/>, <see cref="SmoothObjective"/> and
/// <see cref="CuttingPlaneObjective"/> supply the usual engines.
/// </summary>
internal abstract class ConvexObjective(RiskMeasure measure) : ObjectiveDescriptor(measure)
{
    /// <summary>
    /// The measure as a sum over scenarios, with which it is minimised under smooth limits. Null for a measure without
    /// one, which its curvature or its tangent planes serve.
    /// </summary>
    public virtual TailForm? Tail => null;

    /// <summary>
    /// Whether to look for an arbitrage before solving. Not needed if the engine meets one on its own way, or if the
    /// measure is a deviation from the mean, which is blind to one.
    /// </summary>
    protected virtual bool ChecksForArbitrage => false;

    /// <summary>The linear functions below the measure, from which the checker derives its bound.</summary>
    public abstract Formulation Formulate(ResolvedProblem problem);

    public sealed override ObjectiveSolver CreateSolver(SolveRun run) =>
        run.Constraints.LimitHoldings ? new HoldingsSolver(run, this, WithoutHoldings) : WithoutHoldings(run);

    /// <summary>The solver under the linear constraints alone.</summary>
    public PointwiseSolver CreateLinearSolver(SolveRun run) =>
        SteepEndSolver.IsNeeded(run) ? new SteepEndSolver(run, WithEngines) : WithEngines(run);

    public override void RequireMemory(ResolvedProblem problem)
    {
        var memory = new MemoryEstimate(problem);
        SolveOptions options = problem.Source.Options;
        memory.RequireSimplex(Measure);
        if (options.Exact && problem.Source.Constraints.LimitHoldings && HoldingsMilp.FormOf(problem, this) is { } milp)
        {
            memory.RequireMixedInteger(milp.Copies, milp.RowsPerScenario);
        }

        if (ReferenceForm(problem) is { } reference)
        {
            memory.RequireReference(reference.Copies, reference.RowsPerScenario);
        }
    }

    /// <exception cref="InputException">What a limit on this measure needs beyond the returns does not fit.</exception>
    public virtual void RequireMemoryAsLimit(ResolvedProblem problem) { }

    /// <summary>The engine that is tried first.</summary>
    /// <param name="run">The call.</param>
    /// <param name="formulation">From <see cref="Formulate"/>, shared with the checker.</param>
    protected abstract IConvexEngine CreateEngine(SolveRun run, Formulation formulation);

    /// <summary>How to cut a frontier so that engines of their own solve its stretches side by side.</summary>
    protected virtual Stretches PlanStretches(ResolvedProblem problem) => Stretches.One;

    /// <summary>
    /// The engine for a point that fails the check: OR-Tools for a linear form, and otherwise cutting planes. Null if
    /// that would not fit into memory.
    /// </summary>
    protected virtual Func<IConvexEngine>? Fallback(SolveRun run, Formulation formulation)
    {
        var memory = new MemoryEstimate(run.Problem);
        if (LinearForm is { } form)
        {
            bool fits = memory.FitsReference(form.Copies, form.RowsPerScenario);
            return fits ? () => new ReferenceEngine(run.Problem, form, run.Token) : null;
        }

        return memory.FitsPlanes() ? () => CuttingPlanes(run, formulation) : null;
    }

    protected IConvexEngine CuttingPlanes(SolveRun run, Formulation formulation) =>
        new CuttingPlaneEngine(run.Problem, Measure, (ScenarioFormulation)formulation, run.Token);

    /// <summary>The linear form, where the options send it straight to OR-Tools; otherwise null.</summary>
    protected LinearForm? ReferenceForm(ResolvedProblem problem) =>
        problem.Source.Options.UseReferenceEngine ? LinearForm : null;

    private PointwiseSolver WithoutHoldings(SolveRun run) =>
        run.Constraints.RiskLimits.Count > 0
            ? new CappedSolver(run, this, triesNewton: ReferenceForm(run.Problem) is null)
            : CreateLinearSolver(run);

    private ConvexSolver WithEngines(SolveRun run)
    {
        if (ChecksForArbitrage)
        {
            MinimaxStart.RefuseArbitrage(run.Problem, run.Token);
        }

        return WithoutArbitrage(run);
    }

    private ConvexSolver WithoutArbitrage(SolveRun run)
    {
        Formulation formulation = Formulate(run.Problem);
        if (ReferenceForm(run.Problem) is { } form)
        {
            return new ConvexSolver(run, formulation, new ReferenceEngine(run.Problem, form, run.Token));
        }

        return new ConvexSolver(run, formulation, CreateEngine(run, formulation), Fallback(run, formulation))
        {
            Stretching = (() => PlanStretches(run.Problem), WithoutArbitrage),
        };
    }
}
