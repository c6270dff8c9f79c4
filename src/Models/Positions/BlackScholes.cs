using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Models.Positions;

/// <summary>
/// A European option under Black-Scholes with a continuous yield, which for a currency is Garman-Kohlhagen.
/// </summary>
/// <param name="Side">1 for a call and -1 for a put.</param>
/// <param name="Strike">The strike, in money.</param>
/// <param name="Rate">The interest rate per year, continuously compounded.</param>
/// <param name="Yield">The dividend yield or foreign interest rate, likewise.</param>
/// <param name="Volatility">The standard deviation of the log return over a year.</param>
internal sealed record BlackScholes(int Side, double Strike, double Rate, double Yield, double Volatility)
{
    /// <summary>The price with some years left; with none, the payoff.</summary>
    public double Price(double spot, double years)
    {
        double asset = spot * Math.Exp(-Yield * years);
        double cash = Strike * Math.Exp(-Rate * years);
        double deviation = Volatility * Math.Sqrt(years);
        if (deviation == 0)
        {
            return Math.Max(Side * (asset - cash), 0);
        }

        double d1 = (Math.Log(asset / cash) / deviation) + (deviation / 2);
        return Side * ((asset * Normal.CDF(0, 1, Side * d1)) - (cash * Normal.CDF(0, 1, Side * (d1 - deviation))));
    }

    /// <summary>The slope of the price in the spot.</summary>
    public double Delta(double spot, double years)
    {
        double moneyness = Math.Log(spot / Strike) + ((Rate - Yield) * years);
        double deviation = Volatility * Math.Sqrt(years);
        double yieldDiscount = Math.Exp(-Yield * years);
        if (deviation == 0)
        {
            // The slope of the payoff: 1 in the money, 0 out of it, and 1/2 at the strike.
            return Side * yieldDiscount * ((1 + Math.Sign(Side * moneyness)) / 2.0);
        }

        double d1 = (moneyness / deviation) + (deviation / 2);
        return Side * yieldDiscount * Normal.CDF(0, 1, Side * d1);
    }
}
