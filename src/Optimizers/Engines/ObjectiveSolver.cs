namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// Finds checked portfolios for one objective. An instance serves one call and holds its warm starts.
/// </summary>
internal abstract class ObjectiveSolver(SolveRun run) : IDisposable
{
    protected SolveRun Run => run;

    protected ResolvedProblem Problem => run.Problem;

    /// <summary>Notes on the frontier as a whole.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The highest mean under the whole mandate.</summary>
    public virtual double HighestMean => Problem.HighestMean;

    private double MeanOfBestAsset => Problem.Budget.Times(Problem.Source.Means.Max(mean => mean.Value));

    /// <summary>The least-risk portfolio and evenly spaced targets above it.</summary>
    public abstract Frontier Trace(int points);

    public abstract Frontier Trace(IReadOnlyList<ReturnTarget> targets);

    /// <summary>
    /// The same, where a target out of reach is refused with the range of the whole mandate and not that of some part
    /// of it.
    /// </summary>
    public Frontier TraceWithinReach(IReadOnlyList<ReturnTarget> targets)
    {
        try
        {
            return Trace(targets);
        }
        catch (NoSolutionException failure) when (failure.IsOutOfReach && !run.Constraints.AreLinear)
        {
            ReturnTarget highest = targets.MaxBy(target => target.Mean);
            ReturnTarget lowest = targets.MinBy(target => target.Ceiling);
            if (highest.Mean > HighestMean + (Problem.MeanTolerance / 2) || !lowest.IsExact)
            {
                throw NoSolutionException.OutOfReach(highest, double.NegativeInfinity, HighestMean);
            }

            throw new NoSolutionException(
                NoSolutionReason.Infeasible,
                Invariant($"No portfolio within the limits has a mean as low as {lowest.Mean}. ")
                    + "Choose a higher target, or loosen the limits."
            );
        }
    }

    public virtual void Dispose() { }

    /// <summary>
    /// The targets that follow a least-risk portfolio of the given mean; none if it is already at the top.
    /// </summary>
    protected IReadOnlyList<ReturnTarget> TargetsAbove(double leastRiskMean, int points)
    {
        double top = double.IsFinite(HighestMean) ? HighestMean : MeanOfBestAsset;
        return top - leastRiskMean > Problem.MeanTolerance
            ? [.. ReturnTarget.Range(leastRiskMean, top, points, exact: false).Skip(1)]
            : [];
    }

    /// <summary>Packs the points, saying why there is only one where more were asked for.</summary>
    public Frontier Finish(IReadOnlyList<Portfolio> points, int asked = 1)
    {
        if (asked > 1 && points.Count == 1 && TargetsAbove(points[0].Mean, 2).Count == 0)
        {
            Notes.Add(
                double.IsFinite(HighestMean)
                    ? "The frontier is one point: the least-risk portfolio already has the highest attainable mean."
                    : "The frontier is one point: the least-risk portfolio already has a "
                        + "higher mean than the best asset. Give return targets to go further."
            );
        }

        if (Problem.Source.Scenarios is not null && run.Objective.WarnAbout(Problem.Scenarios) is { } warning)
        {
            Notes.Add(warning);
        }

        return new Frontier(run.Objective, points, [.. Notes.Distinct()]);
    }
}
