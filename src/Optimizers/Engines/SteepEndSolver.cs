using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// A convex objective where means nearly tie at an end of their range. A target there is solved without its row: see
/// <see cref="MeanEnd"/>.
/// </summary>
internal sealed class SteepEndSolver(SolveRun run, Func<SolveRun, ConvexSolver> create) : PointwiseSolver(run)
{
    private readonly ConvexSolver elsewhere = create(run);

    public static bool IsNeeded(SolveRun run)
    {
        bool IsSteep(int sign) => MeanEnd.Of(run.Problem, sign, run.Token) is { IsSteep: true };
        return MeanEnd.HasNearTies(run.Problem) && (IsSteep(1) || IsSteep(-1));
    }

    public override void Dispose()
    {
        elsewhere.Dispose();
        base.Dispose();
    }

    protected override Portfolio Solve(ReturnTarget? target) => AtEnd(target) ?? elsewhere.At(target);

    private Portfolio? AtEnd(ReturnTarget? target)
    {
        MeanEnd? end = MeanEnd.At(Problem, target, Run.Token);
        if (end is not { IsSteep: true } || end.Around(target!.Value) is not { } part)
        {
            return null;
        }

        try
        {
            using ConvexSolver solver = create(Run.On(part));
            Portfolio found = solver.LeastRisk;
            Verdict verdict = KnownBound.Check(Run, Problem.PointOf(found), found.LowerBound, found.Engine, target);
            return verdict.Portfolio is { } portfolio ? portfolio with { Notes = found.Notes } : null;
        }
        catch (NoSolutionException)
        {
            // The solve at the target itself words the reason for that target.
            return null;
        }
    }
}
