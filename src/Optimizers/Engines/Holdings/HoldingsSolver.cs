using System.Diagnostics;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>Any objective under a largest number of holdings and a least weight if held.</summary>
internal sealed class HoldingsSolver : PointwiseSolver
{
    // A search that has found nothing goes on for this many times its usual work before it gives up.
    private const int Persistence = 30;

    // A descent from a neighbour's holdings gets at most one part in this many of the usual work.
    private const int SweepsPerSearch = 10;

    // The largest weight with which the highest mean is sought where weights have no limits.
    private const double Box = 1e3;

    private readonly ObjectiveDescriptor objective;
    private readonly Func<SolveRun, PointwiseSolver> relaxation;
    private readonly Lazy<double[]?> highest;
    private readonly Stopwatch proofTime = new();
    private readonly int work;

    // Null for an objective without gradients, which plain swaps serve.
    private readonly GuidedSearch? guided;
    private double[]? last;
    private int pointsLeft = 1;

    /// <param name="run">The call.</param>
    /// <param name="objective">The descriptor of its objective.</param>
    /// <param name="relaxation">The solver of the objective under all the other constraints.</param>
    public HoldingsSolver(SolveRun run, ObjectiveDescriptor objective, Func<SolveRun, PointwiseSolver> relaxation)
        : base(run)
    {
        this.objective = objective;
        this.relaxation = relaxation;
        highest = new(FindHighest);
        // A limit on risk makes every solve slow.
        work = Limits.RiskLimits.Count > 0 ? ObjectiveDescriptor.FewHoldingsSolves : objective.HoldingsSolves;
        guided = objective is ConvexObjective convex ? new GuidedSearch(run, convex, relaxation) : null;
    }

    public override double[]? Highest => highest.Value;

    private Constraints Limits => Problem.Source.Constraints;

    public override Frontier Trace(int points)
    {
        pointsLeft = points;
        return SweptDown(base.Trace(points));
    }

    public override Frontier Trace(IReadOnlyList<ReturnTarget> targets)
    {
        // A lone target gets all the work, and none goes to the least risk at any mean.
        if (targets is [ReturnTarget lone] && last is null && guided is not null)
        {
            Problem.Reach(lone);
            Run.Report(0);
            return Finish([Solve(lone)]);
        }

        pointsLeft = targets.Count + 1;
        return SweptDown(base.Trace(targets));
    }

    protected override Portfolio Solve(ReturnTarget? target)
    {
        // A point of a frontier starts from its neighbour's holdings, and needs less work.
        int share = last is null ? work : work / 3;
        NoSolutionException? cause = null;
        var search = new HoldingsSearch(Problem, part => Relax(part, ref cause, solver => At(solver, target)));
        Search(search, target, share);
        (double bound, Engine engine) = Run.Options.Exact ? Prove(search, target) : (search.Bound, Engine.Search);
        if (search.Best is null && cause is { IsOutOfReach: true } && AtHighest(target) is { } top)
        {
            return top;
        }

        if (search.Best?.Portfolio is not { } best)
        {
            bool isCauseOfAll = search.Solves == 1 || cause?.Reason == NoSolutionReason.Undefined;
            throw Failure(target, isProven: double.IsPositiveInfinity(bound), isCauseOfAll ? cause : null);
        }

        last = search.Best.Weights;
        return WithBound(best, bound) with { Engine = engine };
    }

    private static Relaxed At(PointwiseSolver solver, ReturnTarget? target)
    {
        Portfolio found = solver.At(target);
        return new Relaxed(found.Weights.Values.ToArray(), found.Risk, found.LowerBound, found);
    }

    private void Search(HoldingsSearch search, ReturnTarget? target, int solves)
    {
        if (guided is null)
        {
            search.Start(last, Run.Options.Effort * solves);
        }
        else
        {
            search.StartQuickly(last);
        }

        if (search.Best is null && search.Solves > 1 && target is not null && Highest is { } point)
        {
            search.TrySigns(Problem.Segments.Join(point));
        }

        search.Branch(() => search.Best is null && search.Solves < Persistence * solves);
        if (search.Best is not null)
        {
            guided?.Improve(search, target, last, solves);
        }
    }

    // On the way up each point has started from the one below it. Now each starts from the one above.
    private Frontier SweptDown(Frontier frontier) =>
        guided is null ? frontier : DownwardSweep.Of(frontier, FromNeighbour);

    private Portfolio FromNeighbour(Portfolio point, Portfolio neighbour)
    {
        if (guided!.Improve(point, neighbour, work / SweepsPerSearch) is not { } trial)
        {
            return point;
        }

        NoSolutionException? cause = null;
        var search = new HoldingsSearch(Problem, part => Relax(part, ref cause, solver => At(solver, point.Target)));
        search.TrySigns(trial.AllWeights(point.Weights.Count));
        return search.Best?.Portfolio is { } better && better.Risk < point.Risk
            ? WithBound(better, point.LowerBound) with
            {
                Engine = point.Engine,
            }
            : point;
    }

    // The top of a curved limit is known only to a tolerance, so another solve can cut off a target there. The point
    // that was found still meets it.
    private Portfolio? AtHighest(ReturnTarget? target)
    {
        if (target is null || Limits.RiskLimits.Count == 0 || Highest is not { } point)
        {
            return null;
        }

        Portfolio? top = KnownBound.Check(Run, point, double.NegativeInfinity, Engine.Search, target).Portfolio;
        return top is null ? null : WithBound(top, double.NegativeInfinity);
    }

    private Portfolio WithBound(Portfolio portfolio, double bound)
    {
        bool isSound = bound <= portfolio.Risk + portfolio.ClosedGap || UsesTolerance(portfolio);
        if (!isSound)
        {
            throw new SolveFailedException(Invariant($"the lower bound {bound} is above the risk {portfolio.Risk}"));
        }

        Portfolio bounded = portfolio with { LowerBound = Math.Min(bound, portfolio.Risk) };
        return bounded.NotedIfUnproven(
            "The choice of holdings is the best that was found, and it is not proven optimal."
        );
    }

    // Where means nearly tie, or at the top of a curved limit, a miss within the tolerance can buy a risk below a true
    // bound.
    private bool UsesTolerance(Portfolio portfolio)
    {
        if (portfolio.Target is { } target)
        {
            double miss = Math.Max(target.Mean - portfolio.Mean, portfolio.Mean - target.Ceiling);
            if (miss > Tolerance.Rounding * Problem.MeanScale)
            {
                return true;
            }
        }

        double rounding = Tolerance.Snap * Problem.ReturnScale;
        bool IsPassed(RiskLimit limit) =>
            Problem.Source.RiskOf(limit.Measure, portfolio.Weights) > limit.Max + rounding;
        return Limits.RiskLimits.Any(IsPassed);
    }

    private (double Bound, Engine Engine) Prove(HoldingsSearch search, ReturnTarget? target)
    {
        TimeSpan start = proofTime.Elapsed;
        TimeSpan time = (Run.Options.TimeLimit - start) / Math.Max(pointsLeft, 1);
        pointsLeft--;
        bool isClosed = search.Best?.Portfolio is { } best
            ? WithBound(best, search.Bound).Status == SolveStatus.Optimal
            : double.IsPositiveInfinity(search.Bound);
        if (isClosed || time <= TimeSpan.Zero)
        {
            return (search.Bound, Engine.BranchAndBound);
        }

        proofTime.Start();
        if (HoldingsMilp.FormOf(Problem, objective) is not { } form)
        {
            search.Branch(() => proofTime.Elapsed - start < time);
            proofTime.Stop();
            return (search.Bound, Engine.BranchAndBound);
        }

        MilpResult proof = HoldingsMilp.Solve(Problem, form, target, search.Best?.Weights, time, Run.Token);
        if (proof.Point is { } signs)
        {
            search.TrySigns(signs);
        }

        proofTime.Stop();
        return (Math.Max(search.Bound, proof.Bound), Engine.Milp);
    }

    private Relaxed? Relax(ResolvedProblem part, ref NoSolutionException? cause, Func<PointwiseSolver, Relaxed?> solve)
    {
        Run.Token.ThrowIfCancellationRequested();
        try
        {
            using PointwiseSolver solver = relaxation(Run.On(part));
            return solve(solver);
        }
        catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Unbounded)
        {
            throw new InputException(
                "Limits on holdings need limits on the weights here: without them, "
                    + "the search starts from an unbounded problem. Set a least weight.",
                failure
            );
        }
        catch (NoSolutionException failure)
        {
            cause ??= failure;
            return null;
        }
    }

    // Limits on holdings may stop a mean that has no limit without them. It is then sought in a box, and has none if it
    // reaches the walls.
    private double[]? FindHighest()
    {
        using PointwiseSolver unrestricted = relaxation(Run.On(Problem));
        bool isBoxed = unrestricted.Highest is null;
        NoSolutionException? cause = null;
        Relaxed? AtHighestMean(PointwiseSolver solver) =>
            solver.Highest is { } point
                ? new Relaxed(Problem.Segments.Join(point), -Problem.MeanOf(point), -Problem.MeanOf(point), null)
                : null;
        ResolvedProblem InBox(ResolvedProblem part) => isBoxed ? part.Boxed(Box) ?? part : part;
        var search = new HoldingsSearch(Problem, part => Relax(InBox(part), ref cause, AtHighestMean));
        bool ReachesWalls() => isBoxed && search.Best is { } best && Kernels.Largest(best.Weights) > Box / 2;
        search.Start(last, isBoxed ? 0 : work);
        search.Branch(() => !ReachesWalls() && search.Solves < (search.Best is null ? Persistence * work : work));
        if (search.Best is null)
        {
            throw Failure(null, double.IsPositiveInfinity(search.Bound), search.Solves == 1 ? cause : null);
        }

        return ReachesWalls() ? null : Problem.Segments.Split(search.Best.Weights);
    }

    private Exception Failure(ReturnTarget? target, bool isProven, NoSolutionException? ofRelaxation)
    {
        if (ofRelaxation is not null)
        {
            return ofRelaxation;
        }

        if (!isProven)
        {
            return new SolveFailedException(
                "the search found no portfolio within the limits on holdings, "
                    + "nor proved that there is none; ask for an exact solve"
            );
        }

        if (target is { } missed)
        {
            return missed.Mean > HighestMean
                ? NoSolutionException.OutOfReach(missed, double.NegativeInfinity, HighestMean)
                : new NoSolutionException(
                    NoSolutionReason.Undefined,
                    "The limits on holdings leave no portfolio of finite risk with exactly such a mean. "
                        + "Use targets that are floors."
                );
        }

        return ConflictFinder.ExplainHoldings(Problem.Source, Run.Token);
    }
}
