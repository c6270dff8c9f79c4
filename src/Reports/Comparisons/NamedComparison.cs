using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>A regret table, with its portfolios under the names that the user typed.</summary>
internal sealed record ComparedLevel(RegretTable Table, IReadOnlyList<ScoredPortfolio> Portfolios)
{
    public IEnumerable<RiskScores> Scores => Portfolios.Select(each => each.Scores);
}

/// <summary>A portfolio that the objectives are held against.</summary>
internal sealed record Yardstick(PortfolioProfile Profile, RiskScores Scores);

/// <summary>A finished comparison, with its portfolios under the names that the user typed.</summary>
internal sealed class NamedComparison
{
    private readonly PortfolioProblem problem;

    public NamedComparison(PortfolioProblem problem, Comparison comparison, IReadOnlyList<NamedMeasure> measures)
    {
        this.problem = problem;
        Comparison = comparison;
        Measures = measures;
        Frontiers = [.. comparison.Frontiers.Select(AnswerOf)];
        LeastRisk = LevelOf(comparison.LeastRisk);
        CommonMean = comparison.CommonMean is { } table ? LevelOf(table) : null;
        PortfolioProfile?[] yardsticks = [comparison.EqualWeights, comparison.Current];
        Yardsticks = [.. yardsticks.OfType<PortfolioProfile>().Select(YardstickOf)];
    }

    public Comparison Comparison { get; }

    /// <summary>The held-out results; null where none were asked for.</summary>
    public HeldOutComparison? HeldOut { get; init; }

    /// <summary>The objectives, and then the measures that only judge.</summary>
    public IReadOnlyList<NamedMeasure> Measures { get; }

    /// <summary>The frontier of each objective that has one.</summary>
    public IReadOnlyList<Answer> Frontiers { get; }

    public ComparedLevel LeastRisk { get; }

    /// <summary>The portfolios at the common mean; null where there is none.</summary>
    public ComparedLevel? CommonMean { get; }

    /// <summary>Equal weights, and then any current holdings.</summary>
    public IReadOnlyList<Yardstick> Yardsticks { get; }

    /// <summary>The measures that have an answer or need none.</summary>
    public IEnumerable<NamedMeasure> Answered =>
        Measures.Except(Comparison.Unanswered.Select(each => Measures[each.MeasureIndex]));

    private Yardstick YardstickOf(PortfolioProfile profile) =>
        new(profile, RiskScores.Of(problem, Measures, profile.Weights, profile.Risks));

    private ScoredPortfolio Scored(ComparedFrontier frontier, Portfolio portfolio, IEnumerable<double> risks) =>
        new(Measures[frontier.MeasureIndex], portfolio, RiskScores.Of(problem, Measures, portfolio.Weights, risks));

    private Answer AnswerOf(ComparedFrontier frontier)
    {
        List<ScoredPortfolio> points = [];
        foreach (var point in frontier.Points)
        {
            points.Add(Scored(frontier, point.Portfolio, point.Risks) with { Target = point.Target });
        }

        return new Answer(Measures[frontier.MeasureIndex], points, frontier.Notes);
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
