using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>One call to a problem: what to minimise, who listens and who may cancel.</summary>
internal sealed class SolveRun(
    ResolvedProblem problem,
    RiskMeasure objective,
    IProgress<SolveProgress>? progress,
    CancellationToken token
)
{
    private double reported = -1;

    public ResolvedProblem Problem => problem;

    public RiskMeasure Objective => objective;

    public Constraints Constraints => problem.Source.Constraints;

    public SolveOptions Options => problem.Source.Options;

    public CancellationToken Token => token;

    /// <summary>Refuses a call that cannot be served, before any work is done on it.</summary>
    /// <exception cref="InputException">
    /// The objective cannot be minimised, a measure cannot be limited, or the work does not fit into memory.
    /// </exception>
    public void Validate()
    {
        ConvexObjective[] limited =
        [
            .. Constraints.RiskLimits.Select(limit => ObjectiveCatalog.ToLimit(problem, limit.Measure)),
        ];
        ObjectiveCatalog.ToMinimise(problem, objective).RequireMemory(problem);
        foreach (ConvexObjective measure in limited)
        {
            measure.RequireMemoryAsLimit(problem);
        }
    }

    /// <summary>The solver of the objective under the whole mandate.</summary>
    public ObjectiveSolver CreateSolver() => ObjectiveCatalog.ToMinimise(problem, objective).CreateSolver(this);

    /// <summary>A step of this call that solves a narrower problem and reports no progress of its own.</summary>
    public SolveRun On(ResolvedProblem part) => new(part, objective, null, token);

    /// <summary>A step of this call that minimises another measure and reports no progress of its own.</summary>
    public SolveRun For(RiskMeasure other) => new(problem, other, null, token);

    /// <summary>
    /// Reports the share done, unless more was reported before, and gives the caller a chance to cancel.
    /// </summary>
    public void Report(double fraction)
    {
        token.ThrowIfCancellationRequested();
        if (fraction > reported)
        {
            reported = fraction;
            progress?.Report(new SolveProgress(objective, fraction));
        }
    }
}
