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
    public Portfolio At(ReturnTarget? target)
    {
        bool binds = target is { } mean && (mean.IsExact || Problem.Reach(mean) > LeastRisk.Mean);
        return binds ? Solve(target) : LeastRisk with { Target = target };
    }

    /// <summary>Called with a floor on the mean only if that rules out the least-risk portfolio.</summary>
    protected abstract Portfolio Solve(ReturnTarget? target);

    private static List<Portfolio> Rising(List<Portfolio> points) =>
        points.ConvertAll(point => BestAtFloor(point, points));

    // A portfolio that meets a higher target meets any lower floor too, and a search may have missed it there.
    private static Portfolio BestAtFloor(Portfolio point, List<Portfolio> points)
    {
        if (point.Status == SolveStatus.Optimal || point.Target is { IsExact: true })
        {
            return point;
        }

        double floor = point.Target?.Mean ?? double.NegativeInfinity;
        Portfolio? best = points.Where(other => other.Mean >= floor).MinBy(other => other.Risk);
        if (best is null || best.Risk >= point.Risk)
        {
            return point;
        }

        return best with
        {
            Target = point.Target,
            LowerBound = Math.Min(point.LowerBound, best.Risk),
            Notes = [.. best.Notes.Union(point.Notes)],
        };
    }

    private List<Portfolio> SolveAll(IReadOnlyList<ReturnTarget> targets, bool mayBeEmpty = false)
    {
        double[] means = [.. targets.Select(target => Problem.Reach(target))];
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
        if (undefined is null)
        {
            return solved;
        }

        if (solved.Count == 0 && !mayBeEmpty)
        {
            throw undefined;
        }

        Notes.Add($"{targets.Count - solved.Count} of {targets.Count} targets are left out. {undefined.Message}");
        return solved;
    }
}
