using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

internal enum Outcome
{
    /// <summary>Every point is proven, by the first engine.</summary>
    Optimal,

    /// <summary>Every point is proven, and some needed the second engine.</summary>
    Fallback,

    /// <summary>A search for VaR or holdings left a gap.</summary>
    Searched,

    /// <summary>A convex problem was left with a gap, and says so.</summary>
    Unproven,

    /// <summary>Infeasible, unbounded or undefined, and confirmed.</summary>
    NoAnswer,

    /// <summary>A combination that the manual lists as refused.</summary>
    Refused,

    /// <summary>A hang, a crash, a failed check, or an answer or claim that the judges fault.</summary>
    Fault,
}

/// <summary>A case, solved and judged.</summary>
internal sealed record Trial(Outcome Outcome, string Detail, IReadOnlyList<Portfolio> Points)
{
    public static Trial Of(Case problem, TimeSpan limit)
    {
        using var source = new CancellationTokenSource(limit);
        CancellationToken token = source.Token;
        Task<Trial> work = Task.Run(() => Guarded(problem, token), CancellationToken.None);
        return work.Wait(2 * limit, CancellationToken.None)
            ? work.Result
            : new(Outcome.Fault, "hang: cancelling did not end it", []);
    }

    private static Trial Guarded(Case problem, CancellationToken token)
    {
        try
        {
            return Judged(problem, token);
        }
        catch (Exception failure)
        {
            return new(
                Outcome.Fault,
                failure switch
                {
                    OperationCanceledException => "hang",
                    SolveFailedException => "failed",
                    _ => "crash",
                } + $": {failure}",
                []
            );
        }
    }

    private static Trial Judged(Case problem, CancellationToken token)
    {
        static Trial Claim(Outcome outcome, string message, string? doubt) =>
            doubt is null ? new(outcome, message, []) : new(Outcome.Fault, $"wrong claim: {doubt}. {message}", []);
        IReadOnlyList<Portfolio> points;
        try
        {
            points = problem.Solve(token);
        }
        catch (NoSolutionException claim)
        {
            return Claim(Outcome.NoAnswer, claim.Message, new RefusalJudge(problem, token).Doubt(claim));
        }
        catch (InputException refusal)
        {
            return Claim(Outcome.Refused, refusal.Message, new RefusalJudge(problem, token).Doubt(refusal));
        }

        string[] notes = [.. points.SelectMany(point => point.Notes).Distinct()];
        Outcome outcome = points.Any(point => point.Status != SolveStatus.Optimal)
            ? problem.IsConvex
                ? Outcome.Unproven
                : Outcome.Searched
            : notes.Any(note => note.Contains("a slower one solved", StringComparison.Ordinal))
                ? Outcome.Fallback
                : Outcome.Optimal;
        return new AnswerJudge(problem, token).Faults(points).FirstOrDefault() is { } fault
            ? new(Outcome.Fault, $"wrong answer: {fault}", points)
            : new(outcome, string.Join(" ", notes), points);
    }
}
