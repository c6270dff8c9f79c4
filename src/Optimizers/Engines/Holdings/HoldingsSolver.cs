using System.Diagnostics;
using PortfolioOpt.Optimizers.Engines.OrTools;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>Any objective under a largest number of holdings and a least weight if held.</summary>
internal sealed class HoldingsSolver : PointwiseSolver
{
    // A search that has found nothing goes on for this many times its usual work before it gives up.
    private const int Persistence = 30;

    // The largest weight with which the highest mean is sought where weights have no limits.
    private const double Box = 1e3;

    private readonly Func<SolveRun, PointwiseSolver> relaxation;
    private readonly Lazy<double[]?> highest;
    private readonly Stopwatch proofTime = new();
    private readonly int work;
    private double[]? last;
    private int pointsLeft = 1;

    /// <param name="run">The call.</param>
    /// <param name="relaxation">The solver of the objective under all the other constraints.</param>
    public HoldingsSolver(SolveRun run, Func<SolveRun, PointwiseSolver> relaxation)
        : base(run)
    {
        this.relaxation = relaxation;
        highest = new(FindHighest);
        bool isSlow =
            run.Objective is ValueAtRisk or Spectral or ConditionalDrawdown or MaximumDrawdown or EntropicValueAtRisk
            || Limits.RiskLimits.Count > 0;
        work =
            isSlow ? 150
            : run.Objective is Volatility ? 2_000
            : 800;
    }

    public override double[]? Highest => highest.Value;

    private Constraints Limits => Problem.Source.Constraints;

    public override Frontier Trace(int points)
    {
        pointsLeft = points;
        return base.Trace(points);
    }

    public override Frontier Trace(IReadOnlyList<ReturnTarget> targets)
    {
        pointsLeft = targets.Count + 1;
        return base.Trace(targets);
    }

    protected override Portfolio Solve(ReturnTarget? target)
    {
        // A point of a frontier starts from its neighbour's holdings, and needs less work.
        int share = last is null ? work : work / 3;
        NoSolutionException? cause = null;
        var search = new HoldingsSearch(Problem, part =>
            Relax(part, ref cause, solver =>
                solver.At(target) is var found
                    ? new Relaxed(found.Weights.Values.ToArray(), found.Risk, found.LowerBound, found)
                    : null
            )
        );
        search.Start(last, share);
        if (search.Best is null && search.Solves > 1 && target is not null && Highest is { } point)
        {
            search.TrySigns(Array.ConvertAll(Problem.Segments.Join(point), weight => (double)Math.Sign(weight)));
        }

        search.Branch(() =>
            search.Best is null
                ? search.Solves < Persistence * share
                : search.Solves < share && Run.Objective is not ValueAtRisk
        );
        (double bound, Engine engine) = Run.Options.Exact ? Prove(search, target) : (search.Bound, Engine.Search);
        if (
            search.Best is null
            && cause is { Reason: NoSolutionReason.Infeasible, Conflict.Count: 0 }
            && AtHighest(target) is { } top
        )
        {
            return top;
        }

        Portfolio best = search.Best?.Portfolio
            ?? throw Failure(
                target,
                isProven: double.IsPositiveInfinity(bound),
                search.Solves == 1 || cause?.Reason == NoSolutionReason.Undefined ? cause : null
            );
        last = search.Best.Weights;
        return WithBound(best, bound) with { Engine = engine };
    }

    // The top of a curved limit is known only to a tolerance, so another solve can cut off a target there. The point
    // that was found still meets it.
    private Portfolio? AtHighest(ReturnTarget? target) =>
        target is not null
        && Limits.RiskLimits.Count > 0
        && Highest is { } point
        && KnownBound.Check(Run, point, double.NegativeInfinity, Engine.Search, target).Portfolio is { } top
            ? WithBound(top, double.NegativeInfinity)
            : null;

    private Portfolio WithBound(Portfolio portfolio, double bound)
    {
        portfolio =
            bound <= portfolio.Risk + portfolio.ClosedGap || UsesTolerance(portfolio)
                ? portfolio with
                {
                    LowerBound = Math.Min(bound, portfolio.Risk),
                }
                : throw new SolveFailedException(
                    Invariant($"the lower bound {bound} is above the risk {portfolio.Risk}")
                );
        return portfolio.Status == SolveStatus.Optimal
            ? portfolio
            : portfolio with
            {
                Notes =
                [
                    .. portfolio.Notes,
                    "The choice of holdings is the best that was found, and it is not proven optimal.",
                ],
            };
    }

    // Where means nearly tie, or at the top of a curved limit, a miss within the tolerance can buy a risk below a true
    // bound.
    private bool UsesTolerance(Portfolio portfolio) =>
        (
            portfolio.Target is { } target
            && (target.IsExact ? Math.Abs(target.Mean - portfolio.Mean) : target.Mean - portfolio.Mean)
                > Tolerance.Rounding * Problem.MeanScale
        )
        || Limits.RiskLimits.Any(limit =>
            Problem.Source.RiskOf(limit.Measure, portfolio.Weights) > limit.Max + (Tolerance.Snap * Problem.ReturnScale)
        );

    private (double Bound, Engine Engine) Prove(HoldingsSearch search, ReturnTarget? target)
    {
        TimeSpan start = proofTime.Elapsed;
        TimeSpan time = (Run.Options.TimeLimit - start) / Math.Max(pointsLeft--, 1);
        bool isClosed = search.Best?.Portfolio is { } best
            ? WithBound(best, search.Bound).Status == SolveStatus.Optimal
            : double.IsPositiveInfinity(search.Bound);
        if (isClosed || time <= TimeSpan.Zero)
        {
            return (search.Bound, Engine.BranchAndBound);
        }

        proofTime.Start();
        MilpResult? proof = HoldingsMilp.Covers(Problem, Run.Objective)
            ? HoldingsMilp.Solve(Problem, Run.Objective, target, search.Best?.Weights, time, Run.Token)
            : null;
        if (proof is null)
        {
            search.Branch(() => proofTime.Elapsed - start < time);
        }
        else if (proof.Value.Point is { } signs)
        {
            search.TrySigns(signs);
        }

        proofTime.Stop();
        return proof is { } milp
            ? (Math.Max(search.Bound, milp.Bound), Engine.Milp)
            : (search.Bound, Engine.BranchAndBound);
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
        var search = new HoldingsSearch(Problem, part =>
            Relax(isBoxed ? part.Within(part.Region.Boxed(Box)) ?? part : part, ref cause, solver =>
                solver.Highest is { } point
                    ? new Relaxed(Problem.Segments.Join(point), -Problem.MeanOf(point), -Problem.MeanOf(point), null)
                    : null
            )
        );
        bool ReachesWalls() => isBoxed && search.Best is { } best && Kernels.Largest(best.Weights) > Box / 2;
        search.Start(last, isBoxed ? 0 : work);
        search.Branch(() => !ReachesWalls() && search.Solves < (search.Best is null ? Persistence * work : work));
        return ReachesWalls()
            ? null
            : Problem.Segments.Split(
                search.Best?.Weights
                    ?? throw Failure(null, double.IsPositiveInfinity(search.Bound), search.Solves == 1 ? cause : null)
            );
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

        return ConflictFinder.ExplainHoldings(Problem, Run.Token);
    }
}
