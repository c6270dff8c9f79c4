namespace PortfolioOpt.Measures;

/// <summary>The parts of the definition of Foster-Hart riskiness.</summary>
public enum RiskinessCase
{
    /// <summary>
    /// The root of E log(1 + X/R) = 0 above the worst loss. It can be too close to that loss for a double to show the
    /// gap.
    /// </summary>
    Root,

    /// <summary>The worst loss L of a continuous gamble with E log(1 + X/L) ≥ 0.</summary>
    WorstLoss,

    /// <summary>0: the gamble cannot lose.</summary>
    NoLoss,

    /// <summary>Infinite: the gamble can lose and its mean is 0 or less.</summary>
    MeanNotPositive,

    /// <summary>Infinite: the losses have no bound.</summary>
    UnboundedLoss,
}
