using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Models.Positions;

/// <summary>
/// A European option under Black-Scholes with a continuous yield, which for a currency is Garman-Kohlhagen. The side is
/// 1 for a call and -1 for a put.
/// </summary>
internal sealed record BlackScholes(int Side, double Strike, double Rate, double Yield, double Volatility)
{
    /// <summary>The price with some years left; with none, the payoff.</summary>
    public double Price(double spot, double years)
    {
        double asset = spot * Math.Exp(-Yield * years);
        double cash = Strike * Math.Exp(-Rate * years);
        double spread = Volatility * Math.Sqrt(years);
        if (spread == 0)
        {
            return Math.Max(Side * (asset - cash), 0);
        }

        double d1 = (Math.Log(asset / cash) / spread) + (spread / 2);
        return Side * ((asset * Normal.CDF(0, 1, Side * d1)) - (cash * Normal.CDF(0, 1, Side * (d1 - spread))));
    }

    /// <summary>The slope of the price in the spot.</summary>
    public double Delta(double spot, double years)
    {
        double moneyness = Math.Log(spot / Strike) + ((Rate - Yield) * years);
        double spread = Volatility * Math.Sqrt(years);
        return Side
            * Math.Exp(-Yield * years)
            * (
                spread == 0
                    ? (1 + Math.Sign(Side * moneyness)) / 2.0
                    : Normal.CDF(0, 1, Side * ((moneyness / spread) + (spread / 2)))
            );
    }
}
