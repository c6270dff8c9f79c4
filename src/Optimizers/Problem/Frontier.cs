namespace PortfolioOpt.Optimizers;

/// <summary>The portfolios of least risk at a series of means. Immutable.</summary>
public sealed class Frontier
{
    internal Frontier(RiskMeasure objective, IReadOnlyList<Portfolio> points, IReadOnlyList<string> notes)
    {
        Objective = objective;
        Points = points;
        Notes = notes;
    }

    /// <summary>The measure that was minimised.</summary>
    public RiskMeasure Objective { get; }

    /// <summary>At least one checked portfolio, in the order of the targets.</summary>
    public IReadOnlyList<Portfolio> Points { get; }

    /// <summary>What a reader should know about the frontier as a whole. Each point has notes of its own.</summary>
    public IReadOnlyList<string> Notes { get; }
}
