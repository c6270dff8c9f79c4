using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines;

namespace PortfolioOpt.Optimizers;

/// <summary>
/// The one way from a problem to its answers: it refuses what cannot be served, keeps the work cancellable, and holds
/// every answer against the whole mandate once more.
/// </summary>
internal sealed class CheckedCall(
    PortfolioProblem problem,
    RiskMeasure objective,
    IProgress<SolveProgress>? progress,
    CancellationToken token
)
{
    // Whether a step that cannot be cancelled may take long: in SCIP, on a large matrix, or in the search for a
    // conflict among many rules.
    private bool HasLongSteps =>
        problem.Options.Exact
        || (long)problem.Assets.Count * Math.Max(problem.Assets.Count, problem.Scenarios?.Count ?? 0) > 100_000
        || problem.Constraints.Rules.Count > 6;

    /// <summary>Does some work with the objective's solver.</summary>
    public Frontier Solve(Func<ObjectiveSolver, Frontier> work)
    {
        Frontier WithSolver(SolveRun run)
        {
            using ObjectiveSolver solver = run.CreateSolver();
            return work(solver);
        }

        return Run(WithSolver);
    }

    public Frontier Run(Func<SolveRun, Frontier> work)
    {
        ArgumentNullException.ThrowIfNull(objective);
        token.ThrowIfCancellationRequested();
        return token.CanBeCanceled && HasLongSteps ? CancellableWork.Run(() => Checked(work), token) : Checked(work);
    }

    private Frontier Checked(Func<SolveRun, Frontier> work)
    {
        var run = new SolveRun(problem.Resolved, objective, progress, token);
        run.Validate();
        Frontier frontier = work(run);
        foreach (Portfolio point in frontier.Points)
        {
            if (new Compliance(run.Problem, point.Weights).Broken(point.Target) is { } broken)
            {
                throw new SolveFailedException($"the weights break {broken}");
            }
        }

        run.Report(1);
        return frontier;
    }
}
