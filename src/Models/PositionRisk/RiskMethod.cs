namespace PortfolioOpt.Data.Positions;

/// <summary>A way to find the distribution of a book's profit.</summary>
public enum RiskMethod
{
    /// <summary>Draws of the factors, with full repricing.</summary>
    MonteCarlo,

    /// <summary>The log returns of the history, scaled to the horizon, with full repricing.</summary>
    Historical,

    /// <summary>A normal profit with mean 0, from the deltas.</summary>
    DeltaNormal,

    /// <summary>The exact distribution of a book that is monotone in one factor.</summary>
    Analytic,

    /// <summary>A gain or a loss, with Pareto sizes fitted to the historical profits.</summary>
    LossDistribution,
}
