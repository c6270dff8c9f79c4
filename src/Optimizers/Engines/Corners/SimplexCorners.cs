using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Corners;

/// <summary>
/// The corners of a piecewise linear frontier, from the edges of a <see cref="ParametricWalk"/>. An edge's certificate
/// must prove both corners of its segment. Its bound is linear in the mean and the risk is convex, so it then proves
/// every mix of the two, and no corner is missing.
/// </summary>
/// <param name="run">The call.</param>
/// <param name="checker">Checks the corners.</param>
/// <param name="solver">Finds the start, and any corner that fails its check.</param>
internal sealed class SimplexCorners(SolveRun run, Checker checker, PointwiseSolver solver)
{
    /// <summary>Marks a corner before which another may be missing.</summary>
    public const string UnprovenNote =
        "Rounding left the frontier unproven between a corner and the one before it, "
        + "so a mix of the two may have more than the least risk.";

    private const int CornersPerMemoryCheck = 1024;

    private readonly ResolvedProblem problem = run.Problem;
    private readonly List<Corner> corners = [];

    public Frontier Trace(ParametricWalk walk)
    {
        Candidate start = walk.Start(problem.PointOf(solver.LeastRisk));
        corners.Add(First(start));
        bool isEndless = false;
        foreach (FrontierEdge edge in walk.Edges())
        {
            Extend(edge);
            isEndless = edge.IsEndless;
        }

        RequireWholeRange(isEndless);
        if (isEndless)
        {
            solver.Notes.Add(CornerFrontier.EndlessNote);
        }

        return solver.Finish(corners.ConvertAll(corner => corner.Portfolio));
    }

    // An edge of no length comes from tied scenarios or limits. One that goes on at the slope of the last moves that
    // corner along. The slope before the first corner is 0, so among portfolios of least risk it has the highest mean.
    private void Extend(FrontierEdge edge)
    {
        Corner last = corners[^1];
        double length = problem.MeanOf(edge.End.Weights) - last.Mean;
        if (length <= Tolerance.SameCorner * Math.Max(problem.MeanScale, Math.Abs(last.Mean)))
        {
            return;
        }

        if (edge.Slope <= last.Slope + (Tolerance.SameSlope * (1 + last.Slope)))
        {
            corners[^1] = corners.Count == 1 ? First(edge.End) : After(corners[^2], edge.End, last.Slope);
            return;
        }

        // Between means that count as equal, the frontier may be too steep to prove. That part is left out.
        Corner next = After(last, edge.End, edge.Slope);
        if (length > problem.MeanTolerance || next.IsSegmentProven)
        {
            corners.Add(next);
            DropStraightCorners(edge);
            ReportProgress();
        }
    }

    // Where a vertex keeps the shifts that break ties, it lies beside its true place, on or just above the frontier.
    private void DropStraightCorners(FrontierEdge lastEdge)
    {
        while (corners is [.., var before, var middle, var last] && !Bends(before, middle, last))
        {
            Corner joined = After(before, lastEdge.End, lastEdge.Slope);
            if (!joined.IsSegmentProven)
            {
                return;
            }

            corners.RemoveAt(corners.Count - 1);
            corners[^1] = joined;
        }
    }

    private bool Bends(Corner before, Corner middle, Corner after)
    {
        double share = (middle.Mean - before.Mean) / (after.Mean - before.Mean);
        double onLine = double.Lerp(before.Portfolio.Risk, after.Portfolio.Risk, share);
        return middle.Portfolio.Risk < onLine - (Tolerance.Rounding * problem.ReturnScale);
    }

    private Corner First(Candidate candidate)
    {
        Verdict verdict = checker.Check(candidate, target: null);
        Portfolio least = verdict.IsProven ? verdict.Passed : solver.LeastRisk;
        return new Corner(least with { Target = TargetAt(least.Mean) }, Slope: 0);
    }

    private Corner After(Corner before, Candidate candidate, double slope)
    {
        ReturnTarget target = TargetAt(problem.MeanOf(candidate.Weights));
        (Verdict verdict, bool provesBefore) = checker.CheckSegment(before.Portfolio, candidate, target);
        Portfolio found = verdict.IsProven ? verdict.Passed : solver.At(target);
        return new Corner(provesBefore ? found : found with { Notes = [.. found.Notes, UnprovenNote] }, slope);
    }

    private ReturnTarget TargetAt(double mean) => ReturnTarget.AtLeast(Math.Min(mean, problem.HighestMean));

    // The number of corners is not known in advance, so neither is their memory.
    private void ReportProgress()
    {
        if (corners.Count % CornersPerMemoryCheck == 0)
        {
            MemoryEstimate.RequirePoints(corners.Count + CornersPerMemoryCheck, problem.Region.AssetCount);
        }

        double range = problem.HighestMean - corners[0].Mean;
        run.Report(range > 0 ? Math.Min((corners[^1].Mean - corners[0].Mean) / range, 1) : 0);
    }

    private void RequireWholeRange(bool isEndless)
    {
        bool isAtTop = corners[^1].Mean >= problem.HighestMean - (2 * problem.MeanTolerance);
        if (isEndless ? double.IsFinite(problem.HighestMean) : !isAtTop)
        {
            throw new SolveFailedException("the walk along the frontier did not end at the highest mean");
        }
    }

    /// <summary>A checked corner, with the slope of the segment that leads to it.</summary>
    private readonly record struct Corner(Portfolio Portfolio, double Slope)
    {
        public double Mean => Portfolio.Mean;

        public bool IsSegmentProven => !Portfolio.Notes.Contains(UnprovenNote);
    }
}
