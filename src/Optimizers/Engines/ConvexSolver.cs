using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// Solves a convex objective under linear constraints, checks each point, and turns to the fallback where the check
/// fails.
/// </summary>
internal sealed class ConvexSolver(
    SolveRun run,
    IRiskBound bound,
    IConvexEngine engine,
    Func<IConvexEngine>? createFallback = null
) : PointwiseSolver(run)
{
    /// <summary>Marks a point that the first engine did not get through the check.</summary>
    public const string FallbackNote = "The fast engine's answer failed the check, so a slower one solved this point.";

    private readonly Checker checker = new(run.Problem, run.Objective, bound);
    private IConvexEngine? fallback;

    /// <summary>How a frontier is cut, and what makes the solver of each later stretch; null for one stretch.</summary>
    public (Func<Stretches> Plan, Func<SolveRun, ConvexSolver> CreateTwin)? Stretching { get; init; }

    public override void Dispose()
    {
        (engine as IDisposable)?.Dispose();
        (fallback as IDisposable)?.Dispose();
        base.Dispose();
    }

    /// <summary>
    /// Portfolios at rising targets above the least-risk portfolio's mean, checked together. For many points of an
    /// engine that is faster than the check.
    /// </summary>
    public IEnumerable<Portfolio> Together(ReturnTarget[] targets)
    {
        Verdict[] verdicts = checker.Check(
            Array.ConvertAll(targets, target => engine.Solve(Problem.Reach(target))),
            Array.ConvertAll(targets, target => (ReturnTarget?)target)
        );
        Portfolio Proven(Verdict verdict, ReturnTarget target) => verdict.IsProven ? verdict.Passed : At(target);
        return [.. verdicts.Zip(targets, Proven)];
    }

    protected override Stretches PlanStretches() => Stretching?.Plan() ?? Stretches.One;

    protected override PointwiseSolver CreateTwin(SolveRun quietRun) => Stretching!.Value.CreateTwin(quietRun);

    // By convexity, a floor on the mean that rules out the least-risk portfolio is met exactly.
    protected override Portfolio Solve(ReturnTarget? target)
    {
        Verdict verdict = Attempt(engine, target);
        if (!verdict.IsProven && createFallback is not null)
        {
            fallback ??= createFallback();
            Verdict second = Attempt(fallback, target);
            if (second.Portfolio is { } answer && (second.IsProven || verdict.Portfolio is null))
            {
                verdict = new Verdict(answer with { Notes = [.. answer.Notes, FallbackNote] }, null);
            }
        }

        return verdict.Passed.NotedIfUnproven(
            "Rounding kept the lower bound from closing on the risk, so optimality is not proven."
        );
    }

    private Verdict Attempt(IConvexEngine solver, ReturnTarget? target)
    {
        try
        {
            Candidate candidate = solver.Solve(Problem.Reach(target));
            Verdict verdict = checker.Check(candidate, target);
            if (target is not null || verdict.Portfolio is not { } first || solver.BreakTie() is not { } weights)
            {
                return verdict;
            }

            // The first answer's evidence must prove the other weights too.
            Verdict tied = checker.Check(candidate with { Weights = weights }, null);
            return tied.IsProven && tied.Passed.Mean > first.Mean + Problem.MeanTolerance ? tied : verdict;
        }
        catch (SolveFailedException failure)
        {
            return new Verdict(null, failure.Cause);
        }
    }
}
