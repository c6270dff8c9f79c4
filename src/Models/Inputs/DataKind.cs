namespace PortfolioOpt.Data;

/// <summary>What the numbers in a file are.</summary>
public enum DataKind
{
    /// <summary>Positive prices or index levels. Each scenario is the simple return from one row to the next.</summary>
    Prices,

    /// <summary>Simple returns as fractions: 0.01 is a gain of 1%.</summary>
    Returns,

    /// <summary>Simple returns in percent: 1 is a gain of 1%.</summary>
    Percent,

    /// <summary>Natural logarithms of price ratios. They are turned into simple returns.</summary>
    LogReturns,

    /// <summary>Profit and loss per unit held, in money, of any size. Taken as they are.</summary>
    Pnl,
}
