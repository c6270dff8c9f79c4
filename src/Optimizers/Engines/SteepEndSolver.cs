namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// A convex objective where means nearly tie at an end of their range. A target there is solved without its row: see
/// <see cref="MeanEnd"/>.
/// </summary>
internal sealed class SteepEndSolver(SolveRun run, Func<SolveRun, ConvexSolver> create) : PointwiseSolver(run)
{
    private readonly ConvexSolver elsewhere = create(run);

    public static bool IsNeeded(SolveRun run) =>
        MeanEnd.HasNearTies(run.Problem)
        && (
            MeanEnd.Of(run.Problem, 1, run.Token)?.IsSteep == true
            || MeanEnd.Of(run.Problem, -1, run.Token)?.IsSteep == true
        );

    public override void Dispose()
    {
        elsewhere.Dispose();
        base.Dispose();
    }

    protected override Portfolio Solve(ReturnTarget? target) => AtEnd(target) ?? elsewhere.At(target);

    private Portfolio? AtEnd(ReturnTarget? target)
    {
        if (
            MeanEnd.At(Problem, target, Run.Token) is not { IsSteep: true } end
            || end.Around(target!.Value) is not { } part
        )
        {
            return null;
        }

        try
        {
            using ConvexSolver solver = create(Run.On(part));
            Portfolio found = solver.LeastRisk;
            return
                KnownBound.Check(Run, Problem.PointOf(found), found.LowerBound, found.Engine, target).Portfolio
                    is { } portfolio
                ? portfolio with
                {
                    Notes = found.Notes,
                }
                : null;
        }
        catch (NoSolutionException)
        {
            // The solve at the target itself words the reason for that target.
            return null;
        }
    }
}
