namespace PortfolioOpt.Optimizers.Engines;

/// <summary>A solver that finds each point of a frontier by itself.</summary>
internal abstract class PointwiseSolver(SolveRun run) : ObjectiveSolver(run)
{
    private Portfolio? leastRisk;

    public Portfolio LeastRisk => leastRisk ??= Solve(null);

    /// <summary>A point of the highest attainable mean; null where the mean has no limit.</summary>
    public virtual double[]? Highest => Problem.Highest;

    public sealed override double HighestMean => Highest is { } point ? Problem.MeanOf(point) : double.PositiveInfinity;

    public override Frontier Trace(int points)
    {
        IReadOnlyList<ReturnTarget> above = points == 1 ? [] : TargetsAbove(LeastRisk.Mean, points);
        return Finish(Rising([LeastRisk, .. SolveAll(above, mayBeEmpty: true)]), asked: above.Count == 0 ? points : 1);
    }

    public override Frontier Trace(IReadOnlyList<ReturnTarget> targets) => Finish(Rising(SolveAll(targets)));

    /// <summary>The portfolio of least risk at a target, or at any mean for null.</summary>
    public Portfolio At(ReturnTarget? target) =>
        target is { } mean && (mean.IsExact || Problem.Reach(mean) > LeastRisk.Mean)
            ? Solve(target)
            : LeastRisk with
            {
                Target = target,
            };

    /// <summary>Called with a floor on the mean only if that rules out the least-risk portfolio.</summary>
    protected abstract Portfolio Solve(ReturnTarget? target);

    // A portfolio that meets a higher target meets any lower floor too, and a search may have missed it there.
    private static List<Portfolio> Rising(List<Portfolio> points) =>
        points.ConvertAll(point =>
            point is { Status: SolveStatus.Feasible, Target: not { IsExact: true } }
            && points
                .Where(other => other.Mean >= (point.Target?.Mean ?? double.NegativeInfinity))
                .MinBy(other => other.Risk)
                is { } better
            && better.Risk < point.Risk
                ? better with
                {
                    Target = point.Target,
                    LowerBound = Math.Min(point.LowerBound, better.Risk),
                    Notes = [.. better.Notes.Union(point.Notes)],
                }
                : point
        );

    private List<Portfolio> SolveAll(IReadOnlyList<ReturnTarget> targets, bool mayBeEmpty = false)
    {
        double[] means = [.. targets.Select(Problem.Reach)];
        var points = new Portfolio?[targets.Count];
        NoSolutionException? undefined = null;
        int done = 0;
        foreach (int i in Enumerable.Range(0, targets.Count).OrderBy(i => means[i]))
        {
            Run.Report((double)done++ / targets.Count);
            try
            {
                points[i] = At(targets[i]);
            }
            catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Undefined)
            {
                undefined = failure;
            }
        }

        List<Portfolio> solved = [.. points.OfType<Portfolio>()];
        if (undefined is not null)
        {
            Notes.Add(
                solved.Count > 0 || mayBeEmpty
                    ? $"{targets.Count - solved.Count} of {targets.Count} targets are left out. {undefined.Message}"
                    : throw undefined
            );
        }

        return solved;
    }
}
