using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Formulations;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Cutting;

/// <summary>
/// A convex objective under limits on other measures. Where an answer passes a limit, that measure's tangent plane
/// becomes one more row and the engine solves again. Every plane is valid for all portfolios within the limit, so the
/// last answer's lower bound holds for the whole problem.
/// </summary>
internal sealed class CappedSolver : PointwiseSolver
{
    private const int MostRounds = 5_000;
    private const int MostRoundsAtTop = 100;

    // A plane that no answer has touched for this many rounds is dropped, as every row slows the engines.
    private const int MostIdleRounds = 25;

    private readonly (RiskLimit Limit, Formulation Formulation)[] limits;
    private readonly List<(Row Row, int Idle)> planes = [];
    private readonly Lazy<double[]?> highest;

    public CappedSolver(SolveRun run)
        : base(run)
    {
        limits = [.. Problem.Source.Constraints.RiskLimits.Select(limit => (limit, ObjectiveCatalog.FormulationOf(Problem, limit.Measure, "limited")))];
        highest = new(FindHighest);
    }

    public override double[]? Highest => highest.Value;

    protected override Portfolio Solve(ReturnTarget? target)
    {
        try
        {
            return target is { } floor && IsAtTop(floor) ? SolveAtTop(floor) : SolveByPlanes(target, _ => true)!;
        }
        catch (NoSolutionException failure) when (failure is { Reason: NoSolutionReason.Infeasible, Conflict.Count: 0 } && target is { } missed)
        {
            throw missed.Mean > HighestMean
                ? NoSolutionException.OutOfReach(missed, double.NegativeInfinity, HighestMean)
                : new NoSolutionException(NoSolutionReason.Infeasible, Invariant($"No portfolio within the risk limits has a mean as low as {missed.Mean}. Choose a higher target, or loosen the limits."));
        }
    }

    // Null if the caller stops the rounds before the limits hold.
    private Portfolio? SolveByPlanes(ReturnTarget? target, Func<Portfolio, bool> goOn)
    {
        // A floor on the mean binds here, and holding it exactly spares each round a solve for the least risk.
        ReturnTarget? held = target is { } floor && Problem.Source.CostRate == 0 ? ReturnTarget.Exactly(floor.Mean) : target;
        Portfolio? answer = null;
        double[]? point = CutUntilWithin(part =>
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
            double[] top = CutUntilWithin(part => part.Highest ?? part.Within(part.Region.Boxed(reach))!.Highest)!;
            if (Narrowed().Highest is not null)
            {
                // The last answer may pass a limit by the tolerance. A step back leaves room for the planes that later solves add.
                return Kernels.Mix(top, Problem.PointOf(LeastRisk), Tolerance.Gap);
            }
        }

        return null;
    }

    private double[]? CutUntilWithin(Func<ResolvedProblem, double[]?> solve)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            Run.Token.ThrowIfCancellationRequested();
            if (solve(Narrowed()) is not { } point)
            {
                return null;
            }

            var weights = new AssetVector(Problem.Source.Assets, Problem.Segments.Join(point));
            Row[] cuts = [.. limits.Select(entry => Cut(entry.Limit, entry.Formulation, point, Problem.Source.RiskOf(entry.Limit.Measure, weights))).OfType<Row>()];
            if (cuts.Length == 0)
            {
                return point;
            }

            for (int i = 0; i < planes.Count; i++)
            {
                (Row row, int idle) = planes[i];
                planes[i] = (row, Kernels.Dot(row.Coefficients, point) >= row.Max - Tolerance.Constraint ? 0 : idle + 1);
            }

            planes.RemoveAll(plane => plane.Idle > MostIdleRounds);
            planes.AddRange(cuts.Select(row => (row, 0)));
        }

        throw new SolveFailedException("the planes of a risk limit did not close in on it");
    }

    private Row? Cut(RiskLimit limit, Formulation formulation, double[] point, double risk)
    {
        if (risk <= limit.Max + (Compliance.Allowance(Problem, limit) / 2))
        {
            return null;
        }

        double level = double.IsFinite(risk) ? risk : 2 * Math.Max(limit.Max, Problem.Scenarios.OutcomesOf(point).WorstLoss);
        Minorant plane = formulation.Below(new Candidate(point, formulation.Touch(point, level), Engine.CuttingPlanes));
        double size = plane.Costs is null || plane.Floor > limit.Max ? throw Clash() : Math.Max(Kernels.Largest(plane.Costs), Tolerance.Snap * Problem.ReturnScale);
        return new Row(Array.ConvertAll(plane.Costs, cost => cost / size), double.NegativeInfinity, ((limit.Max * plane.Divisor) - plane.Constant) / size)
        {
            Owner = limit,
            Size = size / plane.Divisor,
        };
    }

    private ResolvedProblem Narrowed() => Problem.Within(Problem.Region with { Rows = [.. Problem.Region.Rows, .. planes.Select(plane => plane.Row)] }) ?? throw Clash();

    // One limit alone may be out of reach; otherwise they clash together.
    private NoSolutionException Clash()
    {
        foreach ((RiskLimit limit, _) in limits)
        {
            using ConvexSolver solver = ObjectiveCatalog.Convex(new SolveRun(Problem, limit.Measure, null, Run.Token));
            if (solver.LeastRisk.Risk is var least && (least > limit.Max || limits.Length == 1))
            {
                string message = Invariant($"No portfolio meets the limit {limit}: the least {limit.Measure.Title} that the other constraints allow is {least:G10}. Raise the limit to that or more.");
                return new NoSolutionException(NoSolutionReason.Infeasible, message) { Conflict = [limit.ToString()] };
            }
        }

        return NoSolutionException.Conflicting([.. limits.Select(entry => entry.Limit.ToString())]);
    }

    private sealed class NoBound : IRiskBound
    {
        public Minorant Below(Candidate candidate) => new(null);
    }
}
