using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Cutting;

/// <summary>A convex objective under limits on other measures: its own engine solves again after each new plane.</summary>
internal sealed class CappedSolver : PointwiseSolver
{
    private const int MostRounds = 5_000;
    private const int MostRoundsAtTop = 100;

    private readonly Lazy<double[]?> highest;

    public CappedSolver(SolveRun run)
        : base(run)
    {
        Planes = new RiskPlanes(Problem, run.Token);
        highest = new(FindHighest);
    }

    public RiskPlanes Planes { get; }

    public override double[]? Highest => highest.Value;

    protected override Portfolio Solve(ReturnTarget? target)
    {
        try
        {
            return target is { } floor && IsAtTop(floor) ? SolveAtTop(floor) : SolveByPlanes(target, _ => true) ?? throw NotClosed();
        }
        catch (NoSolutionException failure) when (failure is { Reason: NoSolutionReason.Infeasible, Conflict.Count: 0 } && target is { } missed)
        {
            throw missed.Mean > HighestMean
                ? NoSolutionException.OutOfReach(missed, double.NegativeInfinity, HighestMean)
                : new NoSolutionException(NoSolutionReason.Infeasible, Invariant($"No portfolio within the risk limits has a mean as low as {missed.Mean}. Choose a higher target, or loosen the limits."));
        }
    }

    private static SolveFailedException NotClosed() => new("the planes of a risk limit did not close in on it");

    // Null if the rounds end before the limits hold.
    private Portfolio? SolveByPlanes(ReturnTarget? target, Func<Portfolio, bool> goOn)
    {
        // A floor on the mean binds here, and holding it exactly spares each round a solve for the least risk.
        ReturnTarget? held = target is { } floor && Problem.Source.CostRate == 0 ? ReturnTarget.Exactly(floor.Mean) : target;
        Portfolio? answer = null;
        double[]? point = Planes.CutUntilWithin(MostRounds, part =>
        {
            using ConvexSolver solver = ObjectiveCatalog.Convex(Run.On(part));
            return goOn(answer = solver.At(held)) ? Problem.PointOf(answer) : null;
        });
        return point is null ? null : answer! with { Target = target };
    }

    private bool IsAtTop(ReturnTarget target) => highest.IsValueCreated && Math.Abs(target.Mean - HighestMean) <= Tolerance.Constraint * Problem.MeanScale;

    // At the highest mean a curved limit leaves little more than one portfolio, and planes cannot close in on a point.
    private Portfolio SolveAtTop(ReturnTarget target)
    {
        (int rounds, double bound) = (0, double.NegativeInfinity);
        bool GoOn(Portfolio relaxed)
        {
            bound = Math.Max(bound, relaxed.LowerBound);
            return ++rounds < MostRoundsAtTop && !relaxed.Notes.Contains(ConvexSolver.FallbackNote);
        }

        if (SolveByPlanes(target, GoOn) is { } answer)
        {
            return answer;
        }

        var checker = new Checker(Problem, Run.Objective, new NoBound());
        Portfolio top = checker.Check(new Candidate(Highest!, new Certificate { SolverBound = bound }, Engine.CuttingPlanes), target).Passed;
        return top.Status == SolveStatus.Optimal ? top : top with { Notes = [.. top.Notes, "At the highest mean that a risk limit allows, almost no other portfolio is left, and the lower bound does not close."] };
    }

    // Without limits on the weights the planes are sought inside a box, which grows until the limits stop the mean first.
    private double[]? FindHighest()
    {
        for (double reach = 4 * Math.Max(1, Kernels.Largest(Problem.PointOf(LeastRisk))); reach < Tolerance.LargestWeight; reach *= 8)
        {
            double[] top = Planes.CutUntilWithin(MostRounds, part => part.Highest ?? part.Within(part.Region.Boxed(reach))!.Highest) ?? throw NotClosed();
            if (Planes.Narrowed().Highest is not null)
            {
                // The last answer may pass a limit by the tolerance. A step back leaves room for the planes that later solves add.
                return Kernels.Mix(top, Problem.PointOf(LeastRisk), Tolerance.Gap);
            }
        }

        return null;
    }

    private sealed class NoBound : IRiskBound
    {
        public Minorant Below(Candidate candidate) => new(null);
    }
}
