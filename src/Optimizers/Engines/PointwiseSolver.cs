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

    /// <summary>
    /// How to cut a frontier. A solver that asks for several stretches also overrides <see cref="CreateTwin"/>.
    /// </summary>
    protected virtual Stretches PlanStretches() => Stretches.One;

    /// <summary>
    /// The solver of a later stretch, which shares nothing that changes with this one. Twins are made before any
    /// stretch starts, so they may copy what this solver has learnt. Each is given <see cref="LeastRisk"/>.
    /// </summary>
    /// <param name="quietRun">The same call, which reports no progress.</param>
    protected virtual PointwiseSolver CreateTwin(SolveRun quietRun) =>
        throw new InvalidOperationException("This solver takes a frontier in one stretch.");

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
        var failures = new NoSolutionException?[targets.Count];
        int[] rising = [.. Enumerable.Range(0, targets.Count).OrderBy(i => means[i])];
        void SolveOne(PointwiseSolver solver, int i)
        {
            try
            {
                points[i] = solver.At(targets[i]);
            }
            catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Undefined)
            {
                failures[i] = failure;
            }
        }

        InStretches(rising, hasFloors: targets.Any(target => !target.IsExact), SolveOne);
        List<Portfolio> solved = [.. points.OfType<Portfolio>()];
        if (rising.Select(i => failures[i]).LastOrDefault(failure => failure is not null) is not { } undefined)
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

    // Gives each target to the solver of its stretch. Only the caller's thread reports progress.
    private void InStretches(int[] targets, bool hasFloors, Action<PointwiseSolver, int> solve)
    {
        Stretches plan = targets.Length > 1 ? PlanStretches() : Stretches.One;
        int[][] stretches = plan.Cut(targets, Problem);
        int caller = Environment.CurrentManagedThreadId;
        int done = 0;
        void Walk(PointwiseSolver solver, int[] stretch)
        {
            foreach (int target in stretch)
            {
                Run.Token.ThrowIfCancellationRequested();
                if (Environment.CurrentManagedThreadId == caller)
                {
                    Run.Report((double)Volatile.Read(ref done) / targets.Length);
                }

                solve(solver, target);
                Interlocked.Increment(ref done);
            }
        }

        if (stretches.Length == 1)
        {
            Walk(this, targets);
            return;
        }

        Run.Report(0);
        PointwiseSolver[] twins = CreateTwins(stretches.Length - 1, plan, hasFloors);
        try
        {
            Team.Run(stretches.Length, Run.Options.Threads, k => Walk(k == 0 ? this : twins[k - 1], stretches[k]));
            Notes.AddRange(twins.SelectMany(twin => twin.Notes));
        }
        finally
        {
            Array.ForEach(twins, twin => twin.Dispose());
        }
    }

    // Only a floor on the mean is compared with the least-risk portfolio.
    private PointwiseSolver[] CreateTwins(int count, Stretches plan, bool needLeastRisk)
    {
        Portfolio? known = needLeastRisk ? LeastRiskIfDefined() : leastRisk;
        bool isMoved = plan.StartAtLeastRisk && known is not null;
        ResolvedProblem problem = isMoved ? Problem.StartingAt(Problem.PointOf(known!)) : Problem;
        PointwiseSolver[] twins = [.. Enumerable.Range(0, count).Select(_ => CreateTwin(Run.On(problem)))];
        Array.ForEach(twins, twin => twin.leastRisk = known);
        return twins;
    }

    private Portfolio? LeastRiskIfDefined()
    {
        try
        {
            return LeastRisk;
        }
        catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Undefined)
        {
            // Each target meets the same failure, and is left out with its reason.
            return null;
        }
    }
}
