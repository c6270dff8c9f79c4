using PortfolioOpt.Data.Positions;

namespace PortfolioOpt.Data.Tests;

/// <summary>Books that come from a file or use a history. The pricing itself is tested with the models.</summary>
public class PositionTests
{
    private static readonly string CallPath = Path.Combine(Repository.Root, "samples", "call-option.json");
    private static readonly Book Call = PositionsFile.Read(CallPath);
    private static readonly RiskMeasure[] Measures = [new ValueAtRisk(), new ExpectedShortfall(), new Expectile()];

    [Fact]
    public void TheCallHasItsWorkedValues()
    {
        var priced = new PricedBook(Call);
        var risk = new BookRisk(priced, Measures);
        Close.To(8.916037, priced.Value, 0, 5e-7);
        Close.To(2.875351, risk.By(RiskMethod.Analytic).Values[0], 0, 5e-7);
        Close.To(3.154163, risk.By(RiskMethod.DeltaNormal).Values[0], 0, 5e-7);
        ValueAtRiskInterval interval = risk.By(RiskMethod.MonteCarlo).Intervals[0];
        Assert.InRange(2.875351, interval.Low, interval.High);
        Assert.InRange(interval.High - interval.Low, 0.01, 0.1);
    }

    [Fact]
    public void AHistoryIsScaledRepricedAndFillsInTheFactor()
    {
        // A horizon of four periods doubles each log return.
        ScenarioData history = Read("Stock|100|90|99|100", new() { Kind = DataKind.Prices });
        var shares = new Position("Share", Instrument.Stock, "Stock", 3);
        var put = new Position("Put", Instrument.Put, "Stock", 1) { Strike = 95, ExpiryYears = 4.0 / 365 };
        Book book = Call with { Factors = [new Factor("Stock")], Positions = [shares, put], HorizonDays = 4 };
        var priced = new PricedBook(book, history, periodsPerYear: 365);

        ScenarioSet scenarios = priced.HistoricalScenarios();
        double premium = priced.Positions[1].Price;
        Same([-19, 21], [.. scenarios.ReturnsOf(0)[..2]]);
        Same([14 - premium, -premium], [.. scenarios.ReturnsOf(1)[..2]]);
        Close.To(57 - 14 + premium, new BookRisk(priced, Measures).By(RiskMethod.Historical).Values[0], 1e-12);
        Close.To(-0.19, priced.HistoricalScenarios(asReturns: true).ReturnsOf(0)[0], 1e-12);

        double[] logs = [Math.Log(0.9), Math.Log(1.1), Math.Log(100.0 / 99)];
        Close.To(Math.Sqrt(365 * logs.Sum(x => x * x) / 2), priced.Factors[0].Volatility.Value, 1e-12);
        Refused(() => new PricedBook(Call, history), "--periods-per-year");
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
    public void AnErrorNamesTheEntryAndTheField(string from, string to, string words)
    {
        string spoilt = File.ReadAllText(CallPath).Replace(from, to);
        Refused(() => new PricedBook(PositionsFile.Parse(spoilt)), words.Split('|'));
    }
}
