using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Solving;

/// <summary>Walks an engine along a convex frontier, checks each point, and turns to the fallback where the check fails.</summary>
internal class ConvexSolver(SolveRun run, IRiskBound bound, IConvexEngine engine, Func<IConvexEngine>? createFallback = null) : ObjectiveSolver(run)
{
    /// <summary>Marks a point that the first engine did not get through the check.</summary>
    public const string FallbackNote = "The fast engine's answer failed the check, so a slower one solved this point.";

    private readonly Checker checker = new(run.Problem, run.Objective, bound);
    private IConvexEngine? fallback;
    private Portfolio? leastRisk;

    protected Portfolio LeastRisk => leastRisk ??= Solve(null);

    public override Frontier Trace(int points) => Finish([LeastRisk, .. SolveAll(TargetsAbove(LeastRisk.Mean, points))], points);

    public override Frontier Trace(IReadOnlyList<ReturnTarget> targets) => Finish(SolveAll(targets));

    // By convexity, a floor on the mean either leaves the least-risk portfolio alone or is met exactly.
    public Portfolio At(ReturnTarget? target) =>
        target is { } mean && (mean.IsExact || Problem.Reach(mean) > LeastRisk.Mean) ? Solve(target) : LeastRisk with { Target = target };

    public override void Dispose()
    {
        (engine as IDisposable)?.Dispose();
        (fallback as IDisposable)?.Dispose();
        base.Dispose();
    }

    private List<Portfolio> SolveAll(IReadOnlyList<ReturnTarget> targets)
    {
        double[] means = [.. targets.Select(Problem.Reach)];
        var points = new Portfolio?[targets.Count];
        NoSolutionException? undefined = null;
        int done = 0;
        foreach (int i in Enumerable.Range(0, targets.Count).OrderBy(i => means[i]))
        {
            Run.Report((double)done++ / targets.Count);
            try
            {
                points[i] = At(targets[i]);
            }
            catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Undefined)
            {
                undefined = failure;
            }
        }

        List<Portfolio> solved = [.. points.OfType<Portfolio>()];
        if (undefined is not null)
        {
            Notes.Add(solved.Count > 0 ? $"{targets.Count - solved.Count} of {targets.Count} targets are left out. {undefined.Message}" : throw undefined);
        }

        return solved;
    }

    private Portfolio Solve(ReturnTarget? target)
    {
        Verdict verdict = Attempt(engine, target);
        if (verdict.Portfolio?.Status != SolveStatus.Optimal && createFallback is not null)
        {
            Verdict second = Attempt(fallback ??= createFallback(), target);
            if (second.Portfolio is { } answer && (answer.Status == SolveStatus.Optimal || verdict.Portfolio is null))
            {
                verdict = new Verdict(answer with { Notes = [.. answer.Notes, FallbackNote] }, null);
            }
        }

        Portfolio portfolio = verdict.Portfolio ?? throw new SolveFailedException(verdict.Fault!);
        return portfolio.Status == SolveStatus.Optimal
            ? portfolio
            : portfolio with { Notes = [.. portfolio.Notes, "Rounding kept the lower bound from closing on the risk, so optimality is not proven."] };
    }

    private Verdict Attempt(IConvexEngine solver, ReturnTarget? target)
    {
        try
        {
            Candidate candidate = solver.Solve(target is { } mean ? Problem.Reach(mean) : null);
            Verdict verdict = checker.Check(candidate, target);
            return target is null && verdict.Portfolio is { } first && solver.BreakTie() is { } weights
                && checker.Check(candidate with { Weights = weights }, null) is { Portfolio: { Status: SolveStatus.Optimal } tied } better
                && tied.Mean > first.Mean + (Tolerance.Constraint * Problem.MeanScale)
                ? better
                : verdict;
        }
        catch (SolveFailedException failure)
        {
            return new Verdict(null, failure.Cause);
        }
    }
}
