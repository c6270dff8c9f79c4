namespace PortfolioOpt.Analysis;

/// <summary>By how much a portfolio is worse, under one measure, than the best for that measure.</summary>
public readonly record struct Regret
{
    internal Regret(double risk, double best)
    {
        Risk = risk;
        Best = best;
    }

    /// <summary>The portfolio's risk.</summary>
    public double Risk { get; }

    /// <summary>The least risk found; NaN where the measure has no best portfolio.</summary>
    public double Best { get; }

    /// <summary>
    /// The extra risk, in the unit of the risk. Negative for a yardstick or an allocator that gains by breaking the
    /// constraints, or that beats an unproven search.
    /// </summary>
    public double Excess => Risk - Best;

    /// <summary>
    /// The extra risk as a share of the best: 0.2 is 20% more. NaN where the best is 0 or negative, since a share of it
    /// means nothing.
    /// </summary>
    public double Relative { get; internal init; }
}
