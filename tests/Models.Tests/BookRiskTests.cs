using MathNet.Numerics.Distributions;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Models.PositionRisk;
using PortfolioOpt.Models.Positions;

namespace PortfolioOpt.Models.Tests;

public class BookRiskTests
{
    // The 95% point of the standard normal.
    private const double Z = 1.6448536269514722;
    private const double Horizon = 10.0 / 365;

    private static readonly RiskMeasure[] Measures = [new ValueAtRisk(), new ExpectedShortfall(), new Expectile()];
    private static readonly Factor Stock = new("Stock")
    {
        Spot = 100,
        Volatility = 0.2,
        Drift = 0.05,
    };
    private static readonly Position Share = new("Share", Instrument.Stock, "Stock", 1);

    [Fact]
    public void OptionsWithAYieldObeyParity()
    {
        Book forward = Holding(Option(Instrument.Call, 90, 0.5), Option(Instrument.Put, 90, 0.5, -1));
        var pricing = new BookPricing(forward with { Factors = [Stock with { Yield = 0.04 }] });
        Close.To((100 * Math.Exp(-0.02)) - (90 * Math.Exp(-0.01)), pricing.Value, 1e-13);
        Close.To(100 * Math.Exp(-0.02), pricing.Positions.Sum(position => position.Exposure), 1e-13);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AStockLongOrShortHasTheLognormalFormulas(int side)
    {
        double spread = 0.2 * Math.Sqrt(Horizon);
        double forward = 100 * Math.Exp(0.05 * Horizon);
        IReadOnlyList<double> risks = Risk(Holding(Share with { Quantity = side }), RiskMethod.Analytic).Values;
        Close.To(side * (100 - (forward * Math.Exp((-spread * spread / 2) - (side * Z * spread)))), risks[0], 1e-11);
        Close.To(side * (100 - (forward * Normal.CDF(0, 1, -Z - (side * spread)) / 0.05)), risks[1], 1e-10);

        // The expectile balances the undiscounted call and put struck at it.
        double strike = 100 - (side * risks[2]);
        double d = (Math.Log(forward / strike) / spread) + (spread / 2);
        double call = (forward * Normal.CDF(0, 1, d)) - (strike * Normal.CDF(0, 1, d - spread));
        Close.To(Math.Pow(19, side), call / (call - forward + strike), 1e-9);
    }

    [Fact]
    public void MonteCarloAgreesWithTheAnalyticRiskOfACoveredCall()
    {
        Book covered = Holding(Share, Option(Instrument.Call, 103, 0.1, -1));
        MethodRisk analytic = Risk(covered, RiskMethod.Analytic);
        MethodRisk drawn = Risk(covered, RiskMethod.MonteCarlo);
        Assert.True(analytic.Applies);
        Assert.All(analytic.Values.Zip(drawn.Values), pair => Close.To(pair.First, pair.Second, 0.02));
    }

    [Fact]
    public void TheAnalyticMethodSaysWhereItDoesNotApply()
    {
        Book straddle = Holding(Option(Instrument.Call, 100, 1), Option(Instrument.Put, 100, 1));
        MethodRisk risk = Risk(straddle, RiskMethod.Analytic);
        Assert.False(risk.Applies);
        Mentions(risk.Notes[0], "not monotone");

        Book expiringHedge = Holding(Share, Option(Instrument.Put, 100, Horizon / 2));
        Mentions(Risk(expiringHedge, RiskMethod.Analytic).Notes[0], "more than one date");
    }

    [Fact]
    public void AnOptionThatExpiresIsWorthItsPayoffOnItsOwnDate()
    {
        const double Expiry = Horizon / 4;
        Book written = Holding(Option(Instrument.Put, 100, Expiry, -1));
        double lowPrice = 100 * Math.Exp((0.03 * Expiry) - (Z * 0.2 * Math.Sqrt(Expiry)));
        double expected = 100 - lowPrice + new BookPricing(written).Value;
        Close.To(expected, Risk(written, RiskMethod.Analytic).Values[0], 1e-11);
        Close.To(expected, Risk(written, RiskMethod.MonteCarlo).Values[0], 0.025);

        // Against a short share, a call deep in the money is a hedge until it expires, and no longer.
        const double Unhedged = Horizon - Expiry;
        Book hedged = Holding(Option(Instrument.Call, 1, Expiry), Share with { Quantity = -1 });
        double highRise = 100 * (Math.Exp((0.03 * Unhedged) + (Z * 0.2 * Math.Sqrt(Unhedged))) - 1);
        Close.To(Z * 20 * Math.Sqrt(Unhedged), Risk(hedged, RiskMethod.DeltaNormal).Values[0], 1e-11);
        Close.To(highRise, Risk(hedged, RiskMethod.MonteCarlo).Values[0], 0.02);
    }

    [Fact]
    public void CorrelatedLongsAndShortsOffset()
    {
        Book book = Holding(Share, new Position("Euros", Instrument.Currency, "EUR", -80)) with
        {
            Factors = [new Factor("EUR") { Spot = 1.25, Volatility = 0.1 }, Stock with { Drift = 0 }],
            Correlations = [("Stock", "EUR", 0.8)],
            HorizonDays = 1,
        };
        double deviation = Math.Sqrt((400 + 100 - (2 * 0.8 * 200)) / 365);
        double[] ofStandardNormal = [1.644854, 2.062713, 1.140171];
        IReadOnlyList<double> risks = Risk(book, RiskMethod.DeltaNormal).Values;
        Assert.All(ofStandardNormal.Zip(risks), pair => Close.To(pair.First * deviation, pair.Second, 1e-6));
        Close.To(Z * deviation, Risk(book, RiskMethod.MonteCarlo).Values[0], 0.025);
        Mentions(new BookPricing(book with { Correlations = [] }).Notices[0], "taken as 0");
    }

    [Fact]
    public void TheIntervalCoversTheTrueVaRAsOftenAsItSays()
    {
        const double TrueValueAtRisk = 2.875351;
        var calculator = new RiskCalculator(new BookPricing(Holding(Option(Instrument.Call, 100, 1))), [Measures[0]]);
        bool Covers(int seed)
        {
            var draws = new DrawOptions { Count = 1000, Seed = seed };
            ValueAtRiskInterval interval = calculator.By(RiskMethod.MonteCarlo, draws, 0.95, default).Intervals[0];
            return interval.Low <= TrueValueAtRisk && TrueValueAtRisk <= interval.High;
        }

        Assert.InRange(Enumerable.Range(0, 1000).Count(Covers), 935, 980);
    }

    [Fact]
    public void TheIntervalHasTheTabulatedRanks()
    {
        // The 95% interval for the median of 100 values runs from the 40th to the 61st.
        var ranks = new Outcomes([.. Enumerable.Range(1, 100).Select(rank => (double)rank)]);
        Assert.Equal(new ValueAtRiskInterval(-61, -40, 0.95), ValueAtRiskInterval.Of(ranks, new ValueAtRisk(0.5)));
        Assert.Equal(double.PositiveInfinity, ValueAtRiskInterval.Of(ranks, new ValueAtRisk(0.01)).High);
    }

    private static Book Holding(params Position[] positions) =>
        new([Stock], positions, HorizonDays: 10, DaysPerYear: 365) { Rate = 0.02 };

    private static Position Option(Instrument type, double strike, double expiry, double quantity = 1) =>
        new($"{type}", type, "Stock", quantity) { Strike = strike, ExpiryYears = expiry };

    private static MethodRisk Risk(Book book, RiskMethod method) =>
        new RiskCalculator(new BookPricing(book), Measures).By(method, new() { Count = 100_000 }, 0.95, default);
}
