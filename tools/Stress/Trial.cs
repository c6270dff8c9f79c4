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
        Task<Trial> work = Task.Run(() => Run(problem, token), CancellationToken.None);
        return work.Wait(2 * limit, CancellationToken.None) ? work.Result : Fault("hang: cancelling did not end it");
    }

    private static Trial Fault(string detail) => new(Outcome.Fault, detail, []);

    private static Trial Run(Case problem, CancellationToken token)
    {
        try
        {
            return SolveAndJudge(problem, token);
        }
        catch (Exception failure)
        {
            string kind = failure switch
            {
                OperationCanceledException => "hang",
                SolveFailedException => "failed",
                _ => "crash",
            };
            return Fault($"{kind}: {failure}");
        }
    }

    private static Trial SolveAndJudge(Case problem, CancellationToken token)
    {
        IReadOnlyList<Portfolio> points;
        try
        {
            points = problem.Solve(token);
        }
        catch (NoSolutionException claim)
        {
            return OfClaim(Outcome.NoAnswer, claim.Message, new RefusalJudge(problem, token).Doubt(claim));
        }
        catch (InputException refusal)
        {
            return OfClaim(Outcome.Refused, refusal.Message, new RefusalJudge(problem, token).Doubt(refusal));
        }

        if (new AnswerJudge(problem, token).Faults(points).FirstOrDefault() is { } fault)
        {
            return new(Outcome.Fault, $"wrong answer: {fault}", points);
        }

        string notes = string.Join(" ", points.SelectMany(point => point.Notes).Distinct());
        if (points.Any(point => point.Status != SolveStatus.Optimal || CornerJudge.EndsUnprovenSegment(point)))
        {
            return new(problem.IsConvex ? Outcome.Unproven : Outcome.Searched, notes, points);
        }

        bool fellBack = notes.Contains("a slower one solved", StringComparison.Ordinal);
        return new(fellBack ? Outcome.Fallback : Outcome.Optimal, notes, points);
    }

    private static Trial OfClaim(Outcome outcome, string message, string? doubt) =>
        doubt is null ? new(outcome, message, []) : Fault($"wrong claim: {doubt}. {message}");
}
