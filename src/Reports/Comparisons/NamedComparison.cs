using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>A regret table, with its portfolios under the names that the user typed.</summary>
internal sealed record ComparedLevel(RegretTable Table, IReadOnlyList<ScoredPortfolio> Portfolios)
{
    public IEnumerable<RiskScores> Scores => Portfolios.Select(each => each.Scores);
}

/// <summary>A finished comparison, with its portfolios under the names that the user typed.</summary>
internal sealed class NamedComparison
{
    private readonly PortfolioProblem problem;

    public NamedComparison(PortfolioProblem problem, Comparison comparison, IReadOnlyList<NamedMeasure> objectives)
    {
        this.problem = problem;
        Comparison = comparison;
        Objectives = objectives;
        Frontiers = [.. comparison.Frontiers.Select(AnswerOf)];
        LeastRisk = LevelOf(comparison.LeastRisk);
        CommonMean = comparison.CommonMean is { } table ? LevelOf(table) : null;
        EqualWeights = RiskScores.Of(
            problem,
            objectives,
            comparison.EqualWeights.Weights,
            comparison.EqualWeights.Risks
        );
    }

    public Comparison Comparison { get; }

    public IReadOnlyList<NamedMeasure> Objectives { get; }

    /// <summary>The frontier of each objective that has one.</summary>
    public IReadOnlyList<Answer> Frontiers { get; }

    public ComparedLevel LeastRisk { get; }

    /// <summary>The portfolios at the common mean; null where there is none.</summary>
    public ComparedLevel? CommonMean { get; }

    public RiskScores EqualWeights { get; }

    private ScoredPortfolio Scored(ComparedFrontier frontier, Portfolio portfolio, IEnumerable<double> risks) =>
        new(Objectives[frontier.MeasureIndex], portfolio, RiskScores.Of(problem, Objectives, portfolio.Weights, risks));

    private Answer AnswerOf(ComparedFrontier frontier)
    {
        List<ScoredPortfolio> points = [];
        foreach (var point in frontier.Points)
        {
            points.Add(Scored(frontier, point.Portfolio, point.Risks) with { Target = point.Target });
        }

        return new Answer(Objectives[frontier.MeasureIndex], points, frontier.Notes);
    }

    // The table has a portfolio for each frontier, in the same order.
    private ComparedLevel LevelOf(RegretTable table)
    {
        IEnumerable<ScoredPortfolio> portfolios = table.Portfolios.Zip(Comparison.Frontiers, (each, frontier) =>
            Scored(frontier, each.Solution!, each.Risks)
        );
        return new ComparedLevel(table, [.. portfolios]);
    }
}
