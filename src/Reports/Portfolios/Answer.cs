using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>A checked portfolio with its risk under every measure asked for.</summary>
internal sealed record ScoredPortfolio(NamedMeasure Objective, Portfolio Portfolio, RiskScores Scores)
{
    /// <summary>The mean asked for; null for the portfolio of least risk.</summary>
    public ReturnTarget? Target { get; init; } = Portfolio.Target;

    /// <summary>The goal that chose the portfolio; null for the least risk at a target.</summary>
    public StatedGoal? Goal { get; init; }

    public IEnumerable<string> Notes => Portfolio.Notes.Concat(Scores.Notes).Distinct();
}

/// <summary>What one objective gave: a portfolio or a frontier, with the notes that are about it as a whole.</summary>
internal sealed record Answer(
    NamedMeasure Objective,
    IReadOnlyList<ScoredPortfolio> Points,
    IReadOnlyList<string> Notes
)
{
    /// <summary>One point for each mean, from the lowest up.</summary>
    public IEnumerable<ScoredPortfolio> ByMean() =>
        Points.DistinctBy(point => point.Portfolio.Mean).OrderBy(point => point.Portfolio.Mean);
}
