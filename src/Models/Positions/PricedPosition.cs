using PortfolioOpt.Models.Positions;
using PortfolioOpt.Models.Simulation;

namespace PortfolioOpt.Data.Positions;

/// <summary>A position with its price today.</summary>
public sealed class PricedPosition
{
    private readonly double spot;
    private readonly double yearsLeft;

    internal PricedPosition(Position position, int factor, double spot, BlackScholes? option, double horizon)
    {
        Position = position;
        Factor = factor;
        Option = option;
        this.spot = spot;
        double expiry = position.ExpiryYears ?? horizon;
        ValuationDate = Math.Min(expiry, horizon);
        yearsLeft = expiry - ValuationDate;
        Price = option?.Price(spot, expiry) ?? spot;
        Delta = option?.Delta(spot, expiry) ?? 1;
    }

    /// <summary>The position as it was given.</summary>
    public Position Position { get; }

    /// <summary>The price of one unit today.</summary>
    public double Price { get; }

    /// <summary>The change in that price per unit of change in the factor.</summary>
    public double Delta { get; }

    /// <summary>The quantity times the price.</summary>
    public double Value => Position.Quantity * Price;

    /// <summary>
    /// The money held in the factor that moves as this position does: quantity times delta times spot.
    /// </summary>
    public double Exposure => Position.Quantity * Delta * spot;

    /// <summary>The position of its factor in the <see cref="Market"/>.</summary>
    internal int Factor { get; }

    /// <summary>Null for a stock or a currency.</summary>
    internal BlackScholes? Option { get; }

    /// <summary>When it is valued, in years: at the horizon, or at an expiry before that.</summary>
    internal double ValuationDate { get; }

    /// <summary>The profit on one unit, given the log return of its factor up to <see cref="ValuationDate"/>.</summary>
    internal double Profit(double logReturn) =>
        Option is null
            ? spot * LogReturns.ToSimple(logReturn)
            : Option.Price(spot * Math.Exp(logReturn), yearsLeft) - Price;
}
