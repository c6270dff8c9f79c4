using MathNet.Numerics.Distributions;
using PortfolioOpt.Data.Positions;

namespace PortfolioOpt.Data.Tests;

public class PositionTests
{
    private const double Z = 1.6448536269514722;
    private const double Horizon = 10.0 / 365;

    private static readonly RiskMeasure[] Three = [new ValueAtRisk(), new ExpectedShortfall(), new Expectile()];
    private static readonly Book Call = PositionsFile.Read(
        Path.Combine(Repository.Root, "samples", "call-option.json")
    );
    private static readonly Position Share = new("Share", Instrument.Stock, "Stock", 1);

    [Fact]
    public void TheCallHasItsWorkedValues()
    {
        Close.To(8.916037, new PricedBook(Call).Value, 0, 5e-7);
        Close.To(2.875351, Risk(Call, RiskMethod.Analytic).Values[0], 0, 5e-7);
        Close.To(3.154163, Risk(Call, RiskMethod.DeltaNormal).Values[0], 0, 5e-7);
        ValueAtRiskInterval interval = Risk(Call, RiskMethod.MonteCarlo).Intervals[0];
        Assert.InRange(2.875351, interval.Low, interval.High);
        Assert.InRange(interval.High - interval.Low, 0.01, 0.1);
    }

    [Fact]
    public void OptionsWithAYieldObeyParity()
    {
        var priced = new PricedBook(
            Holding(Option(Instrument.Call, 90, 0.5), Option(Instrument.Put, 90, 0.5, -1)) with
            {
                Factors = [Call.Factors[0] with { Yield = 0.04 }],
            }
        );
        Close.To((100 * Math.Exp(-0.02)) - (90 * Math.Exp(-0.01)), priced.Value, 1e-13);
        Close.To(100 * Math.Exp(-0.02), priced.Positions.Sum(position => position.Exposure), 1e-13);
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
        Assert.All(Risk(covered, RiskMethod.Analytic).Values.Zip(Risk(covered, RiskMethod.MonteCarlo).Values), pair =>
            Close.To(pair.First, pair.Second, 0.02)
        );
        Assert.True(Risk(covered, RiskMethod.Analytic).Applies);
    }

    [Fact]
    public void TheAnalyticMethodSaysWhereItDoesNotApply()
    {
        MethodRisk straddle = Risk(
            Holding(Option(Instrument.Call, 100, 1), Option(Instrument.Put, 100, 1)),
            RiskMethod.Analytic
        );
        Assert.False(straddle.Applies);
        Given.Mentions(straddle.Notes[0], "not monotone");
        Given.Mentions(
            Risk(Holding(Share, Option(Instrument.Put, 100, Horizon / 2)), RiskMethod.Analytic).Notes[0],
            "more than one date"
        );
    }

    [Fact]
    public void AnOptionThatExpiresIsWorthItsPayoffOnItsOwnDate()
    {
        const double Expiry = Horizon / 4;
        Book written = Holding(Option(Instrument.Put, 100, Expiry, -1));
        double expected =
            100 - (100 * Math.Exp((0.03 * Expiry) - (Z * 0.2 * Math.Sqrt(Expiry)))) + new PricedBook(written).Value;
        Close.To(expected, Risk(written, RiskMethod.Analytic).Values[0], 1e-11);
        Close.To(expected, Risk(written, RiskMethod.MonteCarlo).Values[0], 0.025);

        // Against a short share, a call deep in the money is a hedge until it expires, and no longer.
        Book hedged = Holding(Option(Instrument.Call, 1, Expiry), Share with { Quantity = -1 });
        Close.To(Z * 20 * Math.Sqrt(Horizon - Expiry), Risk(hedged, RiskMethod.DeltaNormal).Values[0], 1e-11);
        Close.To(
            100 * (Math.Exp((0.03 * (Horizon - Expiry)) + (Z * 0.2 * Math.Sqrt(Horizon - Expiry))) - 1),
            Risk(hedged, RiskMethod.MonteCarlo).Values[0],
            0.02
        );
    }

    [Fact]
    public void CorrelatedLongsAndShortsOffset()
    {
        Book book = Holding(Share, new Position("Euros", Instrument.Currency, "EUR", -80)) with
        {
            Factors =
            [
                new Factor("EUR") { Spot = 1.25, Volatility = 0.1 },
                new Factor("Stock") { Spot = 100, Volatility = 0.2 },
            ],
            Correlations = [("Stock", "EUR", 0.8)],
            HorizonDays = 1,
        };
        double deviation = Math.Sqrt((400 + 100 - (2 * 0.8 * 200)) / 365);
        Assert.All(Risk(book, RiskMethod.DeltaNormal).Values.Zip([1.644854, 2.062713, 1.140171]), pair =>
            Close.To(pair.Second * deviation, pair.First, 1e-6)
        );
        Close.To(Z * deviation, Risk(book, RiskMethod.MonteCarlo).Values[0], 0.025);
        Given.Mentions(new PricedBook(book with { Correlations = [] }).Notices[0], "taken as 0");
    }

    [Fact]
    public void AHistoryIsScaledRepricedAndFillsInTheFactor()
    {
        // Four of the 365 periods in a year double each log return.
        ScenarioData history = Given.Read("Stock|100|90|99|100", new() { Kind = DataKind.Prices });
        var priced = new PricedBook(
            Holding(Share with { Quantity = 3 }, Option(Instrument.Put, 95, 4.0 / 365)) with
            {
                Factors = [new Factor("Stock")],
                HorizonDays = 4,
            },
            history,
            365
        );
        ScenarioSet scenarios = priced.HistoricalScenarios();
        double premium = priced.Positions[1].Price;
        Given.Same([-19, 21, 14 - premium, -premium], [.. scenarios.ReturnsOf(0)[..2], .. scenarios.ReturnsOf(1)[..2]]);
        Close.To(57 - 14 + premium, new BookRisk(priced, Three).By(RiskMethod.Historical).Values[0], 1e-12);
        Close.To(-0.19, priced.HistoricalScenarios(asReturns: true).ReturnsOf(0)[0], 1e-12);
        double[] logs = [Math.Log(0.9), Math.Log(1.1), Math.Log(100.0 / 99)];
        Close.To(Math.Sqrt(365 * logs.Sum(x => x * x) / 2), priced.Factors[0].Volatility.Value, 1e-12);
        Given.Refused(() => new PricedBook(Call, history), "--periods-per-year");
    }

    [Fact]
    public void TheIntervalCoversTheTrueVaRAsOftenAsItSays()
    {
        var priced = new PricedBook(Call);
        double covered = Enumerable
            .Range(0, 1000)
            .Average(seed =>
                new BookRisk(priced, Three[0])
                {
                    Draws = new() { Count = 1000, Seed = seed },
                }
                    .By(RiskMethod.MonteCarlo)
                    .Intervals[0]
                    is var interval
                && interval.Low <= 2.875351
                && 2.875351 <= interval.High
                    ? 1
                    : 0
            );
        Assert.InRange(covered, 0.935, 0.98);
    }

    [Fact]
    public void TheIntervalHasTheTabulatedRanks()
    {
        // The 95% interval for the median of 100 values runs from the 40th to the 61st.
        var ranks = new Outcomes([.. Enumerable.Range(1, 100).Select(rank => (double)rank)]);
        Assert.Equal(new ValueAtRiskInterval(-61, -40, 0.95), ValueAtRiskInterval.Of(ranks, new ValueAtRisk(0.5)));
        Assert.Equal(double.PositiveInfinity, ValueAtRiskInterval.Of(ranks, new ValueAtRisk(0.01)).High);
    }

    [Fact]
    public void TheLossDistributionRecoversKnownLawsAndMatchesTheirSample()
    {
        var random = new Random(2);
        var sample = new Outcomes([
            .. Enumerable
                .Range(0, 100_000)
                .Select(_ => random.NextDouble() < 0.3 ? -Pareto.Sample(random, 2, 4) : Pareto.Sample(random, 1, 3)),
        ]);
        var fit = LossDistribution.Fit(sample);
        Assert.All(
            ((double, double)[])
                [
                    (0.3, fit.Losses.Probability),
                    (2, fit.Losses.Minimum),
                    (4, fit.Losses.Shape),
                    (1, fit.Gains.Minimum),
                    (3, fit.Gains.Shape),
                ],
            pair => Close.To(pair.Item1, pair.Item2, 0.025)
        );
        Assert.All([.. Three, new ValueAtRisk(0.4), new ExpectedShortfall(0.4), new Expectile(0.4)], measure =>
            Close.To(measure.Evaluate(sample), fit.Evaluate(measure), 0.02)
        );

        var known = new LossDistribution(new(0.2, 3, 2), new(0.8, 1, 3));
        Close.To(6, known.Evaluate(Three[0]), 1e-13);
        Close.To(12, known.Evaluate(Three[1]), 1e-13);
    }

    [Fact]
    public void AShapeOfOneOrLessHasNoMean()
    {
        var fit = LossDistribution.Fit(new Outcomes([-1, -Math.Exp(4), 1, 2]));
        Close.To(0.5, fit.Losses.Shape, 1e-14);
        Assert.All(Three.Zip([100, double.PositiveInfinity, double.PositiveInfinity]), pair =>
            Close.To(pair.Second, fit.Evaluate(pair.First), 1e-13)
        );
        Given.Mentions(fit.Notes[^1], "infinite", "no mean");

        var wildGains = new LossDistribution(new(0.2, 3, 2), new(0.8, 1, 1));
        Close.To(12, wildGains.Evaluate(Three[1]), 1e-13);
        Assert.True(double.IsNaN(wildGains.Evaluate(Three[2])));
    }

    [Theory]
    [InlineData("\"strike\"", "\"strik\"", "position 1 ('Call 100'), field 'strik'|Did you mean 'strike'")]
    [InlineData("\"call\"", "\"stock\"", "position 1 ('Call 100'), field 'strike'|no such field")]
    [InlineData("\"factor\": \"Stock\"", "\"factor\": \"Stok\"", "field 'factor'|Did you mean 'Stock'")]
    [InlineData("\"expiryYears\": 1", "\"expiryYears\": 90", "field 'expiryYears'|years")]
    [InlineData("0.20", "20", "factor 1 ('Stock'), field 'volatility'|0.2 is 20%")]
    [InlineData("\"spot\": 100,", "", "factor 'Stock', field 'spot'|missing")]
    [InlineData("\"rate\": 0.02,", "", "field 'rate'|'Call 100'")]
    [InlineData("\"version\": 1", "\"version\": 2", "field 'version'")]
    public void AnErrorNamesTheEntryAndTheField(string from, string to, string words) =>
        Given.Refused(
            () =>
                new PricedBook(
                    PositionsFile.Parse(
                        File.ReadAllText(Path.Combine(Repository.Root, "samples", "call-option.json")).Replace(from, to)
                    )
                ),
            words.Split('|')
        );

    private static Book Holding(params Position[] positions) => Call with { Positions = positions };

    private static Position Option(Instrument type, double strike, double expiry, double quantity = 1) =>
        new($"{type}", type, "Stock", quantity) { Strike = strike, ExpiryYears = expiry };

    private static MethodRisk Risk(Book book, RiskMethod method) =>
        new BookRisk(new PricedBook(book), Three).By(method);
}
