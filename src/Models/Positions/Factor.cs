namespace PortfolioOpt.Data.Positions;

/// <summary>
/// The price of a stock, or of one unit of a foreign currency. It follows a geometric Brownian motion.
/// </summary>
/// <param name="Name">Its name, by which positions and the history refer to it.</param>
public sealed record Factor(string Name)
{
    /// <summary>The price today; null for the last price of the history.</summary>
    public double? Spot { get; init; }

    /// <summary>The standard deviation of the log return over a year; null for that of the history.</summary>
    public double? Volatility { get; init; }

    /// <summary>The expected growth of the price per year, continuously compounded; 0 by default.</summary>
    public double Drift { get; init; }

    /// <summary>
    /// The dividend yield or the foreign interest rate, continuously compounded; 0 by default. It enters only the
    /// prices of options.
    /// </summary>
    public double Yield { get; init; }
}
