using PortfolioOpt.Optimizers.Engines.Sequential;
using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Cutting;

/// <summary>
/// A convex objective under limits on other measures. Where <see cref="LimitedNewton"/> proves no answer, or does not
/// apply, the objective's own engine solves again after each new plane.
/// </summary>
internal sealed class CappedSolver : PointwiseSolver
{
    private const int MostRounds = 5_000;
    private const int MostRoundsAtTop = 100;

    private readonly ConvexObjective objective;
    private readonly LimitedNewton? newton;

    // A point of the highest mean within the limits; null where that mean has no limit.
    private readonly Lazy<double[]?> summit;

    /// <param name="run">The call.</param>
    /// <param name="objective">The descriptor of its objective.</param>
    /// <param name="triesNewton">False for a caller that goes on with the <see cref="Planes"/> of each solve.</param>
    public CappedSolver(SolveRun run, ConvexObjective objective, bool triesNewton = false)
        : base(run)
    {
        this.objective = objective;
        newton = triesNewton ? LimitedNewton.For(run, objective) : null;
        Planes = new RiskPlanes(Problem, run.Token);
        summit = new(() => newton?.Summit() ?? FindSummit());
    }

    public RiskPlanes Planes { get; }

    // The summit may pass a limit by the tolerance. A step back leaves room for the planes that later solves add.
    public override double[]? Highest =>
        summit.Value is { } top ? Kernels.Mix(top, Problem.PointOf(LeastRisk), Tolerance.Gap) : null;

    public override void Dispose()
    {
        newton?.Dispose();
        base.Dispose();
    }

    protected override Stretches PlanStretches() => newton?.Stretches ?? Stretches.One;

    protected override PointwiseSolver CreateTwin(SolveRun quietRun) =>
        new CappedSolver(quietRun, objective, triesNewton: true);

    protected override Portfolio Solve(ReturnTarget? target)
    {
        try
        {
            return newton?.At(target, Held(target)) ?? SolveWithin(double.PositiveInfinity, target)!;
        }
        catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Unbounded)
        {
            return SolveInBoxes(target, failure);
        }
    }

    private static SolveFailedException NotClosed() => new("the planes of a risk limit did not close in on it");

    private static ResolvedProblem? Boxed(ResolvedProblem part, double reach) =>
        double.IsFinite(reach) ? part.Boxed(reach) : part;

    private static bool IsBeyond(ResolvedProblem part, ReturnTarget? target) =>
        target is { } mean && (mean.Mean > part.HighestMean || (mean.IsExact && mean.Mean < part.LowestMean));

    // The sizes of the boxes around unlimited weights, from the smallest up.
    private IEnumerable<double> Reaches()
    {
        double first = WeightBox.FirstReach(Problem.Start);
        for (double reach = first; reach < Tolerance.LargestBox; reach *= WeightBox.Growth)
        {
            yield return reach;
        }
    }

    // Before its planes are known, a limit cannot stop an arbitrage. So the weights are boxed in, and the box grows
    // while that gains anything.
    private Portfolio SolveInBoxes(ReturnTarget? target, NoSolutionException unbounded)
    {
        Portfolio? before = null;
        foreach (double reach in Reaches())
        {
            Portfolio? answer = SolveWithin(reach, target);
            if (answer is not null && Kernels.Largest(answer.Weights.Values) < reach / 2)
            {
                return answer;
            }

            if (answer is not null && before is not null && GainsNothing(answer, before, reach))
            {
                return before;
            }

            before = answer;
        }

        if (before is not null)
        {
            throw unbounded;
        }

        throw target is { } missed
            ? NoSolutionException.OutOfReach(missed, double.NegativeInfinity, HighestMean)
            : Planes.Clash();
    }

    private bool GainsNothing(Portfolio answer, Portfolio before, double reach) =>
        answer.Risk >= before.Risk - answer.ClosedGap
        && answer.Mean <= before.Mean + (Tolerance.Gap * reach * Problem.MeanScale);

    // A floor on the mean binds here, and holding it exactly spares an engine its solve for the least risk.
    private ReturnTarget? Held(ReturnTarget? target) =>
        target is { } floor && Problem.Source.CostRate == 0 ? ReturnTarget.Exactly(floor.Mean) : target;

    // Null if a box leaves no portfolio.
    private Portfolio? SolveWithin(double reach, ReturnTarget? target)
    {
        ReturnTarget? held = Held(target);
        Portfolio? relaxed = null;
        int rounds = 0;
        double bound = double.NegativeInfinity;
        bool isEmpty = false;
        double[]? Relax(ResolvedProblem part)
        {
            if (Boxed(part, reach) is not { } box || (double.IsFinite(reach) && IsBeyond(box, held)))
            {
                isEmpty = true;
                return null;
            }

            using PointwiseSolver solver = objective.CreateLinearSolver(Run.On(box));
            relaxed = solver.At(held);
            bound = Math.Max(bound, relaxed.LowerBound);

            // Finding the top costs as much as a solve, so only a target that is slow to close is held against it.
            rounds++;
            bool struggles = rounds >= MostRoundsAtTop || relaxed.Notes.Contains(ConvexSolver.FallbackNote);
            return struggles && IsAtTop(target) ? null : Problem.PointOf(relaxed);
        }

        try
        {
            if (Planes.CutUntilWithin(MostRounds, Relax) is not null)
            {
                return relaxed! with { Target = target };
            }
        }
        catch (Exception failure) when (failure is SolveFailedException or NoSolutionException { IsOutOfReach: true })
        {
            // Nearly parallel planes can defeat an engine, or cut the last portfolio off by rounding.
            if (!IsOnChord(target))
            {
                RefuseIfCutOff(failure is SolveFailedException ? target : null);
                throw;
            }
        }

        if (isEmpty)
        {
            return null;
        }

        return IsOnChord(target) ? FromChord(target!.Value, relaxed, bound) : throw NotClosed();
    }

    // The planes alone, without the objective's engine, may show that no portfolio within the limits has the target's
    // mean.
    private void RefuseIfCutOff(ReturnTarget? target)
    {
        if (target is not { } asked)
        {
            return;
        }

        double[]? PointAtTarget(ResolvedProblem part)
        {
            double mean = asked.IsExact ? part.Reach(asked) : Math.Max(part.Reach(asked), part.MeanOf(part.Start));
            return LinearProgram.FeasiblePoint(new MeanRow(part, mean).Region);
        }

        Planes.CutUntilWithin(MostRoundsAtTop, PointAtTarget);
    }

    private bool IsAtTop(ReturnTarget? target) =>
        IsOnChord(target) && target?.Mean >= HighestMean - Problem.MeanTolerance;

    // Every mix of the least-risk portfolio and the summit is within the limits.
    private bool IsOnChord(ReturnTarget? target) =>
        target is { } mean
        && summit.Value is { } top
        && mean.Mean >= LeastRisk.Mean - (Problem.MeanTolerance / 2)
        && mean.Mean <= Problem.MeanOf(top) + (Problem.MeanTolerance / 2);

    // The chord's portfolio at the target, moved towards the planes' last answer as far as the limits allow. At the
    // highest mean a curved limit leaves little more than one portfolio, and planes cannot close in on a point.
    private Portfolio FromChord(ReturnTarget target, Portfolio? relaxed, double bound)
    {
        double[] top = summit.Value!;
        double span = Problem.MeanOf(top) - LeastRisk.Mean;
        double back = span > 0 ? Math.Clamp((Problem.MeanOf(top) - target.Mean) / span, 0, 1) : 0;
        double[] inside = Kernels.Mix(top, Problem.PointOf(LeastRisk), back);
        double[] point = relaxed is null ? inside : Planes.LastWithin(inside, Problem.PointOf(relaxed));
        Portfolio best = KnownBound.Check(Run, point, double.NegativeInfinity, Engine.CuttingPlanes, target).Passed;

        // The bound holds within the limits, which the mix may pass by the tolerance.
        best = best with { LowerBound = Math.Min(bound, best.Risk) };
        string note = IsAtTop(target)
            ? "At the highest mean that a risk limit allows, "
                + "almost no other portfolio is left, and the lower bound does not close."
            : "The planes of a risk limit did not close in on it. The limit holds, but optimality is not proven.";
        return best.NotedIfUnproven(note);
    }

    // Without limits on the weights the planes are sought inside a box, which grows until the limits stop the mean
    // first. It also keeps rounding from driving the answer far out along a mix of duplicate assets.
    private double[]? FindSummit()
    {
        if (!Problem.Region.HasUnlimitedShorts)
        {
            return Planes.CutUntilWithin(MostRounds, part => part.Highest) ?? throw NotClosed();
        }

        double before = double.NegativeInfinity;
        foreach (double reach in Reaches())
        {
            ResolvedProblem? box = null;
            double[]? HighestInBox(ResolvedProblem part)
            {
                box = part.Boxed(reach);
                return box?.Highest;
            }

            double[]? top = Planes.CutUntilWithin(MostRounds, HighestInBox);
            if (box is null)
            {
                continue;
            }

            double mean = Problem.MeanOf(top ?? throw NotClosed());
            bool isInside = Kernels.Largest(top) < reach * (1 - Tolerance.Gap);
            bool hasStopped = mean <= before + (Tolerance.Constraint * Math.Max(Problem.MeanScale, Math.Abs(mean)));
            if (isInside || hasStopped)
            {
                return top;
            }

            before = mean;
        }

        return null;
    }
}
