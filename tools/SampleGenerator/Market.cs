using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace PortfolioOpt.SampleGenerator;

/// <summary>An invented security, with a price for each week from <paramref name="FirstWeek"/> on.</summary>
internal sealed record Security(string Name, string Sector, int FirstWeek, double[] Prices);

/// <summary>
/// A made-up market. Each return is a mix of a market factor, a sector factor and a fat-tailed shock of its own.
/// All three are scaled by the market's GARCH(1,1) volatility, which rises after large moves.
/// </summary>
internal sealed class Market(int seed)
{
    public const int Weeks = 734;

    private const int PerSector = 10;
    private const int CrashWeek = 450;
    private const double SectorLoading = 0.33;

    // In standard deviations of the market factor.
    private const double Crash = -7.3;

    // GARCH's α and β.
    private const double Reaction = 0.17;
    private const double Persistence = 0.79;

    // Weekly figures: the least, the median and the greatest volatility, and the median mean.
    private const double LeastVolatility = 0.027;
    private const double MedianVolatility = 0.045;
    private const double MostVolatility = 0.087;
    private const double MedianMean = 0.0022;

    // From the calmest sector to the wildest, with the start of its tickers.
    private static readonly (string Name, string Code)[] Sectors =
    [
        ("Utilities", "UTL"),
        ("Consumer Staples", "STP"),
        ("Health Care", "HLT"),
        ("Real Estate", "RES"),
        ("Industrials", "IDL"),
        ("Energy", "NRG"),
        ("Consumer Discretionary", "DSC"),
        ("Financials", "FNC"),
        ("Technology", "TCH"),
        ("Materials", "MTL"),
    ];

    // The first week of each security that is listed late, by its index.
    private static readonly Dictionary<int, int> LateListings = new()
    {
        [36] = 190,
        [57] = 335,
        [68] = 560,
        [74] = 412,
        [95] = 585,
    };

    private readonly MersenneTwister random = new(seed);

    public Security[] Simulate()
    {
        (double[] market, double[] marketVolatility) = MarketFactor();
        double[][] sectors = Array.ConvertAll(Sectors, _ => Shocks(marketVolatility, freedom: 6));
        int count = Sectors.Length * PerSector;
        int[] byRisk = [.. Enumerable.Range(0, count).OrderBy(j => j + Normal.Sample(random, 0, 25))];
        double[] luck = Normal.Samples(random, 0, 0.0011).Take(count).ToArray();
        double[] volatilities =
        [
            .. Enumerable.Range(0, count).Select(j => VolatilityAt(Array.IndexOf(byRisk, j) / (count - 1.0))),
        ];

        // A security's mean is its luck plus a premium for its volatility, shifted to the median that is wanted.
        double[] premiums = [.. luck.Zip(volatilities, (drawn, volatility) => drawn + (0.03 * volatility))];
        var securities = new Security[count];
        for (int j = 0; j < count; j++)
        {
            double[] shocks = MixedShocks(market, sectors[j / PerSector], marketVolatility);
            double mean = MedianMean + premiums[j] - premiums.Median();
            int firstWeek = LateListings.GetValueOrDefault(j);
            double[] prices = Prices(shocks[firstWeek..], mean, volatilities[j]);
            (string sector, string code) = Sectors[j / PerSector];
            securities[j] = new Security($"SYN{code}{j % PerSector} LN Equity", sector, firstWeek, prices);
        }

        return securities;
    }

    /// <summary>Most securities lie near the median, and a few far above it.</summary>
    private static double VolatilityAt(double rank) =>
        rank < 0.5
            ? MedianVolatility - ((MedianVolatility - LeastVolatility) * Math.Pow(1 - (2 * rank), 1.3))
            : MedianVolatility + ((MostVolatility - MedianVolatility) * Math.Pow((2 * rank) - 1, 2.5));

    private static double[] Standardised(double[] values)
    {
        (double mean, double deviation) = values.MeanStandardDeviation();
        return Array.ConvertAll(values, value => (value - mean) / deviation);
    }

    private (double[] Factor, double[] Volatility) MarketFactor()
    {
        double[] factor = new double[Weeks - 1];
        double[] volatility = new double[Weeks - 1];
        double variance = 1;
        for (int t = 0; t < factor.Length; t++)
        {
            volatility[t] = Math.Sqrt(variance);
            factor[t] = t == CrashWeek - 1 ? Crash : volatility[t] * StudentT.Sample(random, 0, Math.Sqrt(6.0 / 8), 8);
            variance = 1 - Reaction - Persistence + (Reaction * factor[t] * factor[t]) + (Persistence * variance);
        }

        return (Standardised(factor), volatility);
    }

    /// <summary>The shocks of one security: the market's, its sector's and its own, with a variance near 1.</summary>
    private double[] MixedShocks(double[] market, double[] sector, double[] marketVolatility)
    {
        double beta = ContinuousUniform.Sample(random, 0.43, 0.65);
        double[] own = Shocks(marketVolatility, freedom: 4.5);
        double ownLoading = Math.Sqrt(1 - (beta * beta) - (SectorLoading * SectorLoading));
        return [.. market.Select((shock, t) => (beta * shock) + (SectorLoading * sector[t]) + (ownLoading * own[t]))];
    }

    // The cap keeps a single draw from looking like a fault in the data.
    private double[] Shocks(double[] marketVolatility, double freedom)
    {
        double Draw(double scale) => Math.Clamp(scale * StudentT.Sample(random, 0, 1, freedom), -12, 12);
        return Standardised(Array.ConvertAll(marketVolatility, Draw));
    }

    private double[] Prices(double[] shocks, double mean, double volatility)
    {
        List<double> prices = [Math.Exp(ContinuousUniform.Sample(random, Math.Log(150), Math.Log(1500)))];
        foreach (double shock in Standardised(shocks))
        {
            prices.Add(prices[^1] * (1 + mean + (volatility * shock)));
        }

        return [.. prices];
    }
}
