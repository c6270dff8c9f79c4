using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Cutting;

/// <summary>
/// A convex objective under limits on other measures: its own engine solves again after each new plane.
/// </summary>
internal sealed class CappedSolver : PointwiseSolver
{
    private const int MostRounds = 5_000;
    private const int MostRoundsAtTop = 100;

    // The factor by which a box around unlimited weights grows.
    private const double Growth = 8;

    private readonly Lazy<double[]?> summit;

    public CappedSolver(SolveRun run)
        : base(run)
    {
        Planes = new RiskPlanes(Problem, run.Token);
        summit = new(FindSummit);
    }

    public RiskPlanes Planes { get; }

    // The summit may pass a limit by the tolerance. A step back leaves room for the planes that later solves add.
    public override double[]? Highest =>
        summit.Value is { } top ? Kernels.Mix(top, Problem.PointOf(LeastRisk), Tolerance.Gap) : null;

    protected override Portfolio Solve(ReturnTarget? target)
    {
        try
        {
            return SolveWithin(double.PositiveInfinity, target)!;
        }
        catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Unbounded)
        {
            return SolveInBoxes(target, failure);
        }
    }

    private static SolveFailedException NotClosed() => new("the planes of a risk limit did not close in on it");

    private static ResolvedProblem? Boxed(ResolvedProblem part, double reach) =>
        double.IsFinite(reach) ? part.Within(part.Region.Boxed(reach)) : part;

    // Before its planes are known, a limit cannot stop an arbitrage. So the weights are boxed in, and the box grows
    // while that gains anything.
    private Portfolio SolveInBoxes(ReturnTarget? target, NoSolutionException unbounded)
    {
        Portfolio? before = null;
        for (
            double reach = 4 * Math.Max(1, Kernels.Largest(Problem.Start));
            reach < Tolerance.LargestBox;
            reach *= Growth
        )
        {
            Portfolio? answer = SolveWithin(reach, target);
            if (answer is not null && Kernels.Largest(answer.Weights.Values) < reach / 2)
            {
                return answer;
            }

            if (
                answer is not null
                && before is not null
                && answer.Risk >= before.Risk - answer.ClosedGap
                && answer.Mean <= before.Mean + (Tolerance.Gap * reach * Problem.MeanScale)
            )
            {
                return before;
            }

            before = answer;
        }

        throw before is not null ? unbounded
        : target is { } missed ? NoSolutionException.OutOfReach(missed, double.NegativeInfinity, HighestMean)
        : Planes.Clash();
    }

    // Null if a box leaves no portfolio.
    private Portfolio? SolveWithin(double reach, ReturnTarget? target)
    {
        // A floor on the mean binds here, and holding it exactly spares each round a solve for the least risk.
        ReturnTarget? held =
            target is { } floor && Problem.Source.CostRate == 0 ? ReturnTarget.Exactly(floor.Mean) : target;
        Portfolio? relaxed = null;
        int rounds = 0;
        double bound = double.NegativeInfinity;
        bool isEmpty = false;
        double[]? Relax(ResolvedProblem part)
        {
            if (
                Boxed(part, reach) is not { } box
                || (
                    held is { } mean
                    && double.IsFinite(reach)
                    && (mean.Mean > box.HighestMean || (mean.IsExact && mean.Mean < box.LowestMean))
                )
            )
            {
                isEmpty = true;
                return null;
            }

            using PointwiseSolver solver = ObjectiveCatalog.Convex(Run.On(box));
            relaxed = solver.At(held);
            bound = Math.Max(bound, relaxed.LowerBound);

            // Finding the top costs as much as a solve, so only a target that is slow to close is held against it.
            bool struggles = ++rounds >= MostRoundsAtTop || relaxed.Notes.Contains(ConvexSolver.FallbackNote);
            return struggles && IsAtTop(target) ? null : Problem.PointOf(relaxed);
        }

        try
        {
            if (Planes.CutUntilWithin(MostRounds, Relax) is not null)
            {
                return relaxed! with { Target = target };
            }
        }
        catch (Exception failure)
            when (failure
                    is SolveFailedException
                        or NoSolutionException { Reason: NoSolutionReason.Infeasible, Conflict.Count: 0 }
            )
        {
            // Nearly parallel planes can defeat an engine, or cut the last portfolio off by rounding.
            if (!IsOnChord(target))
            {
                RefuseIfCutOff(failure is SolveFailedException ? target : null);
                throw;
            }
        }

        return isEmpty ? null
            : IsOnChord(target) ? FromChord(target!.Value, relaxed, bound)
            : throw NotClosed();
    }

    // The planes alone, without the objective's engine, may show that no portfolio within the limits has the target's
    // mean.
    private void RefuseIfCutOff(ReturnTarget? target)
    {
        if (target is { } mean)
        {
            Planes.CutUntilWithin(MostRoundsAtTop, part =>
                LinearProgram.FeasiblePoint(
                    new MeanRow(
                        part,
                        mean.IsExact ? part.Reach(mean) : Math.Max(part.Reach(mean), part.MeanOf(part.Start))
                    ).Region
                )
            );
        }
    }

    private bool IsAtTop(ReturnTarget? target) =>
        IsOnChord(target) && target?.Mean >= HighestMean - (Tolerance.Constraint * Problem.MeanScale);

    // Every mix of the least-risk portfolio and the summit is within the limits.
    private bool IsOnChord(ReturnTarget? target) =>
        target is { } mean
        && summit.Value is { } top
        && mean.Mean >= LeastRisk.Mean - (Tolerance.Constraint / 2 * Problem.MeanScale)
        && mean.Mean <= Problem.MeanOf(top) + (Tolerance.Constraint / 2 * Problem.MeanScale);

    // The chord's portfolio at the target, moved towards the planes' last answer as far as the limits allow. At the
    // highest mean a curved limit leaves little more than one portfolio, and planes cannot close in on a point.
    private Portfolio FromChord(ReturnTarget target, Portfolio? relaxed, double bound)
    {
        double[] top = summit.Value!;
        double span = Problem.MeanOf(top) - LeastRisk.Mean;
        double back = span > 0 ? Math.Clamp((Problem.MeanOf(top) - target.Mean) / span, 0, 1) : 0;
        double[] inside = Kernels.Mix(top, Problem.PointOf(LeastRisk), back);
        Portfolio best = KnownBound
            .Check(
                Run,
                relaxed is null ? inside : Planes.LastWithin(inside, Problem.PointOf(relaxed)),
                double.NegativeInfinity,
                Engine.CuttingPlanes,
                target
            )
            .Passed;

        // The bound holds within the limits, which the mix may pass by the tolerance.
        best = best with { LowerBound = Math.Min(bound, best.Risk) };
        string note = IsAtTop(target)
            ? "At the highest mean that a risk limit allows, "
                + "almost no other portfolio is left, and the lower bound does not close."
            : "The planes of a risk limit did not close in on it. The limit holds, but optimality is not proven.";
        return best.Status == SolveStatus.Optimal ? best : best with { Notes = [.. best.Notes, note] };
    }

    // Without limits on the weights the planes are sought inside a box, which grows until the limits stop the mean
    // first. It also keeps rounding from driving the answer far out along a mix of duplicate assets.
    private double[]? FindSummit()
    {
        if (!Problem.Region.Lower.Contains(double.NegativeInfinity))
        {
            return Planes.CutUntilWithin(MostRounds, part => part.Highest) ?? throw NotClosed();
        }

        double before = double.NegativeInfinity;
        for (
            double reach = 4 * Math.Max(1, Kernels.Largest(Problem.Start));
            reach < Tolerance.LargestBox;
            reach *= Growth
        )
        {
            ResolvedProblem? box = null;
            double[]? top = Planes.CutUntilWithin(MostRounds, part => (box = Boxed(part, reach))?.Highest);
            if (box is null)
            {
                continue;
            }

            double mean = Problem.MeanOf(top ?? throw NotClosed());
            if (
                Kernels.Largest(top) < reach * (1 - Tolerance.Gap)
                || mean <= before + (Tolerance.Constraint * Math.Max(Problem.MeanScale, Math.Abs(mean)))
            )
            {
                return top;
            }

            before = mean;
        }

        return null;
    }
}
