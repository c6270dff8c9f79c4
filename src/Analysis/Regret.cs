namespace PortfolioOpt.Analysis;

/// <summary>By how much a portfolio is worse, under one measure, than the best for that measure.</summary>
/// <param name="Risk">The portfolio's risk.</param>
/// <param name="Best">The least risk found; NaN where the measure has no best portfolio.</param>
public readonly record struct Regret(double Risk, double Best)
{
    /// <summary>The extra risk, in the unit of the risk. Negative for a yardstick that breaks the constraints and gains by it.</summary>
    public double Excess => Risk - Best;

    /// <summary>The extra risk as a share of the best: 0.2 is 20% more. NaN where the best is 0 or negative, since a share of it means nothing.</summary>
    public double Relative { get; internal init; }
}
