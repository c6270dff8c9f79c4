using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// The exact distribution of a book whose profit is a monotone function of one standard normal score.
/// </summary>
internal static class MonotoneProfit
{
    // Beyond this many deviations lies a probability below 1e-23.
    private const double Reach = 10;
    private const int GridPoints = 4096;

    // A move against the trend below this share of the book's gross size is rounding.
    private const double Rounding = 1e-12;

    /// <summary>The distribution, or why the method does not apply.</summary>
    public static (ProfitLaw? Law, string? Obstacle) Of(PricedBook book)
    {
        PricedPosition[] held =
        [
            .. book.Positions.Where(priced => priced.Position.Quantity != 0).DefaultIfEmpty(book.Positions[0]),
        ];
        int factor = held[0].Factor;
        double date = held[0].Date;
        if (Array.Exists(held, priced => priced.Factor != factor || priced.Date != date))
        {
            return (
                null,
                Array.Exists(held, priced => priced.Factor != factor)
                    ? "the positions depend on more than one factor."
                    : "an option expires within the horizon, "
                        + "so the positions depend on the price at more than one date."
            );
        }

        Market market = book.Market;
        double spread = market.Volatilities[factor] * Math.Sqrt(date);
        double reach = Reach + spread;
        double spot = market.Spots[factor];
        double LogReturn(double z) => market.LogReturn(factor, date, Math.Sqrt(date) * z);
        double Profit(double z) => held.Sum(priced => priced.Position.Quantity * priced.Profit(LogReturn(z)));

        // The profit bends most sharply at the strikes, so they are among the points that are tried.
        double[] kinks =
        [
            .. held.Select(priced => priced.Option)
                .OfType<BlackScholes>()
                .Select(option => (Math.Log(option.Strike / spot) - LogReturn(0)) / spread)
                .Where(z => Math.Abs(z) < reach),
        ];
        double[] grid =
        [
            .. Enumerable
                .Range(0, GridPoints + 1)
                .Select(i => reach * ((2.0 * i / GridPoints) - 1))
                .Concat(kinks)
                .Order(),
        ];
        double[] profits = Array.ConvertAll(grid, Profit);
        double gross = held.Sum(priced =>
            Math.Abs(priced.Position.Quantity) * Math.Max(spot, priced.Position.Strike ?? 0)
        );
        int side = profits[^1] >= profits[0] ? 1 : -1;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < grid.Length; i++)
        {
            highest = Math.Max(highest, side * profits[i]);
            if (!(highest - (side * profits[i]) <= Rounding * gross * Math.Max(1, Math.Exp(LogReturn(grid[i])))))
            {
                return (
                    null,
                    $"the profit is not monotone in {Wording.Quote(market.Names[factor])}: "
                        + "it both rises and falls with the price."
                );
            }
        }

        double Rising(double z) => Profit(side * z);
        double[] cuts = [.. kinks.Select(z => side * z), .. Quadrature.Around(0, 1, reach, 2)];
        double Expect(Func<double, double> f, double upTo) =>
            Quadrature.Of(z => f(z) * Normal.PDF(0, 1, z), -reach, upTo, cuts);
        return (
            new ProfitLaw(
                Expect(Rising, reach),
                (probability, _) => Rising(Normal.InvCDF(0, 1, probability)),
                level => Expect(z => level - Rising(z), Roots.First(z => Rising(z) >= level, -reach, reach))
            ),
            null
        );
    }
}
