using MathNet.Numerics.Distributions;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Models.Positions;

namespace PortfolioOpt.Models.PositionRisk;

/// <summary>
/// The exact distribution of a book whose profit is a monotone function of one standard normal score z, which sets the
/// price of its only factor on its only valuation date.
/// </summary>
internal sealed class MonotoneProfit
{
    // A score beyond this has a probability below 1e-23.
    private const double FarScore = 10;
    private const int GridIntervals = 4096;

    // A move against the trend below this share of the book's gross size is rounding.
    private const double Rounding = 1e-12;

    private readonly Market market;
    private readonly PricedPosition[] held;
    private readonly int factor;
    private readonly double date;

    // Scores from -reach to reach are covered.
    private readonly double reach;

    // The scores at which the price equals a strike, where the profit bends most sharply.
    private readonly double[] kinks;

    private MonotoneProfit(Market market, PricedPosition[] held)
    {
        this.market = market;
        this.held = held;
        factor = held[0].Factor;
        date = held[0].ValuationDate;
        double deviation = market.Volatilities[factor] * Math.Sqrt(date);
        reach = FarScore + deviation;
        double ScoreAtStrike(BlackScholes option) => (Math.Log(option.Strike / Spot) - LogReturn(0)) / deviation;
        IEnumerable<BlackScholes> options = held.Select(priced => priced.Option).OfType<BlackScholes>();
        kinks = [.. options.Select(ScoreAtStrike).Where(z => Math.Abs(z) < reach)];
    }

    private double Spot => market.Spots[factor];

    /// <summary>The distribution, or why the method does not apply.</summary>
    public static (ProfitLaw? Law, string? Obstacle) Of(BookPricing pricing)
    {
        PricedPosition[] all = pricing.Positions;
        PricedPosition[] held = [.. all.Where(priced => priced.Position.Quantity != 0).DefaultIfEmpty(all[0])];
        if (held.Any(priced => priced.Factor != held[0].Factor))
        {
            return Obstacle("the positions depend on more than one factor.");
        }

        if (held.Any(priced => priced.ValuationDate != held[0].ValuationDate))
        {
            return Obstacle(
                "an option expires within the horizon, so the positions depend on the price at more than one date."
            );
        }

        var profit = new MonotoneProfit(pricing.Market, held);
        if (profit.Direction() is not int direction)
        {
            string name = MessageText.Quote(pricing.Market.Names[profit.factor]);
            return Obstacle($"the profit is not monotone in {name}: it both rises and falls with the price.");
        }

        return (profit.Law(direction), null);
    }

    private static (ProfitLaw? Law, string? Obstacle) Obstacle(string reason) => (null, reason);

    private double LogReturn(double z) => market.LogReturn(factor, date, Math.Sqrt(date) * z);

    private double Profit(double z) => held.Sum(priced => priced.Position.Quantity * priced.Profit(LogReturn(z)));

    // 1 if the profit rises with the score, -1 if it falls, and null if it does both. Tried on a grid and the kinks.
    private int? Direction()
    {
        double GridScore(int i) => reach * ((2.0 * i / GridIntervals) - 1);
        double[] scores = [.. Enumerable.Range(0, GridIntervals + 1).Select(GridScore).Concat(kinks).Order()];
        double[] profits = Array.ConvertAll(scores, Profit);
        double grossSize = held.Sum(priced =>
            Math.Abs(priced.Position.Quantity) * Math.Max(Spot, priced.Position.Strike ?? 0)
        );
        int direction = profits[^1] >= profits[0] ? 1 : -1;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < scores.Length; i++)
        {
            highest = Math.Max(highest, direction * profits[i]);
            double setback = highest - (direction * profits[i]);
            double allowed = Rounding * grossSize * Math.Max(1, Math.Exp(LogReturn(scores[i])));

            // Negated, so that a NaN counts as a setback.
            if (!(setback <= allowed))
            {
                return null;
            }
        }

        return direction;
    }

    private ProfitLaw Law(int direction)
    {
        // The normal is symmetric, so a falling profit has the same distribution as its mirror image, which rises.
        double Rising(double z) => Profit(direction * z);
        double[] cuts = [.. kinks.Select(z => direction * z), .. Quadrature.Around(0, 1, reach, 2)];
        double Expect(Func<double, double> f, double upTo) =>
            Quadrature.Of(z => f(z) * Normal.PDF(0, 1, z), -reach, upTo, cuts);
        double Shortfall(double level)
        {
            double scoreAtLevel = Roots.First(z => Rising(z) >= level, -reach, reach);
            return Expect(z => level - Rising(z), scoreAtLevel);
        }

        double mean = Expect(Rising, reach);
        return new ProfitLaw(mean, (probability, _) => Rising(Normal.InvCDF(0, 1, probability)), Shortfall);
    }
}
