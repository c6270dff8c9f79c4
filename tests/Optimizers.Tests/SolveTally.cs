namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// Solves random problems of which some have no answer. A refusal must be confirmed by a textbook program, and a test
/// states the least share that it expects to be solved.
/// </summary>
internal sealed class SolveTally
{
    private int asked;
    private int solved;

    /// <summary>The points of the frontier, or none if it is rightly refused.</summary>
    public IReadOnlyList<Portfolio> Frontier(PortfolioProblem problem, RiskMeasure objective, int points) =>
        Solve(problem, objective, () => problem.Frontier(objective, points).Points);

    /// <summary>The points at the targets, or none if they are rightly refused.</summary>
    public IReadOnlyList<Portfolio> Frontier(
        PortfolioProblem problem,
        RiskMeasure objective,
        IReadOnlyList<ReturnTarget> targets
    ) => Solve(problem, objective, () => problem.Frontier(objective, targets).Points);

    /// <summary>The portfolio of least risk, or null if it is rightly refused.</summary>
    public Portfolio LeastRisk(PortfolioProblem problem, RiskMeasure objective) =>
        Solve(problem, objective, () => [problem.Optimize(objective)]).SingleOrDefault();

    public void AssertSolvedAtLeast(double share) =>
        Assert.True(asked > 0 && solved >= share * asked, $"Only {solved} of {asked} problems were solved.");

    private IReadOnlyList<Portfolio> Solve(
        PortfolioProblem problem,
        RiskMeasure objective,
        Func<IReadOnlyList<Portfolio>> solve
    )
    {
        asked++;
        try
        {
            IReadOnlyList<Portfolio> points = Expect.Some(solve());
            solved++;
            return points;
        }
        catch (NoSolutionException claim)
        {
            Textbook.ConfirmNoAnswer(problem, objective, claim);
            return [];
        }
    }
}
