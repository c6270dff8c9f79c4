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

    public SolveOptions Options => problem.Source.Options;

    public CancellationToken Token => token;

    /// <summary>A step of this call that solves a narrower problem and reports no progress of its own.</summary>
    public SolveRun On(ResolvedProblem part) => new(part, objective, null, token);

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
