using System.Globalization;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class EstimateTests : FileTests
{
    [Fact]
    public void TrackingErrorIsThatOfReturnsInExcessOfTheIndex()
    {
        string file = Repository.Shared("data/ftse100-1990s-prices.csv");
        string[][] rows = [.. File.ReadLines(file).Select(line => line.Split(',')[1..])];
        double Price(int row, int column) => double.Parse(rows[row][column], CultureInfo.InvariantCulture);
        double[] ReturnsOf(int column) =>
            [.. Enumerable.Range(2, rows.Length - 2).Select(s => (Price(s, column) / Price(s - 1, column)) - 1)];
        var market = new Market(rows[0], [.. Enumerable.Range(0, rows[0].Length).Select(ReturnsOf)]);

        JsonElement result = Portopt.RunJson($"optimize {file} --benchmark Index --risk volatility,es");
        Assert.Equal("Index", result.Text("benchmark"));
        Assert.Equal(rows[0][1..], result.Strings("assets"));
        Assert.All(result.Items("portfolios"), portfolio =>
        {
            Assert.Equal(rows[0][1..], portfolio.Figures("weights").Keys);
            double[] mix = market.Mix(portfolio.Figures("weights"));
            double[] excess = [.. mix.Zip(market.Columns[0], (own, index) => own - index)];
            Close.To(Market.Volatility(excess), portfolio.Number("measures", "volatility"), 1e-9);
            Close.To(mix.Average(), portfolio.Number("mean"), 1e-9);
        });
    }

    [Theory]
    [InlineData("measure")]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("compare")]
    public void TheBenchmarkIsNamedAndNeedNotBeAmongTheAssets(string command)
    {
        string text = Portopt
            .Run($"{command} {Write(Market.Random(1))} --risk volatility,mad --benchmark A1 --assets A2,A3")
            .Succeeds()
            .Output;
        Assert.Contains("Tracking error", text);
        Assert.Contains("benchmark A1", text.ReplaceLineEndings(" "));
        Assert.DoesNotContain("Volatility", text.Split("Findings")[0]);
    }

    [Theory]
    [InlineData("measure")]
    [InlineData("optimize")]
    public void AHalfLifeWeightsMeansAndRisks(string command)
    {
        var market = Market.Random(2);
        JsonElement result = Portopt.RunJson($"{command} {Write(market)} --risk mad --half-life 20");
        JsonElement first = result.Items(command == "measure" ? "rows" : "portfolios")[0];
        double[] x = command == "measure" ? market.Columns[0] : market.Mix(first.Figures("weights"));
        double[] p = [.. x.Select((_, s) => Math.Pow(0.5, (99 - s) / 20.0))];
        double Mean(IEnumerable<double> values) => values.Zip(p, (value, weight) => value * weight).Sum() / p.Sum();
        Close.To(Mean(x), first.Number("mean"), 1e-10);
        Close.To(Mean(x.Select(value => Math.Abs(value - Mean(x)))), first.Number("measures", "mad"), 1e-10);
        Assert.Equal("weighted", result.GetProperty("estimates").GetProperty("measures").Text("mad"));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AShrunkCovarianceServesVolatilityAlone(int seed)
    {
        var market = Market.Random(seed);
        JsonElement result = Portopt.RunJson($"optimize {Write(market)} --risk volatility,es --shrink-covariance");
        JsonElement least = result.Items("portfolios")[0];
        double intensity = result.Number("estimates", "covarianceIntensity");
        double common = market.Columns.Average(column => Market.Covariance(column, column));
        double[] mix = market.Mix(least.Figures("weights"));
        Assert.InRange(intensity, 0.01, 0.99);

        // Ledoit-Wolf divides by the 100 rows, where the sample covariance divides by 99.
        double targetVariance = common * least.Figures("weights").Values.Sum(w => w * w);
        double variance = 0.99 * double.Lerp(Market.Covariance(mix, mix), targetVariance, intensity);
        Close.To(Math.Sqrt(variance), least.Number("risk"), 1e-10);
        Close.To(-mix.Order().Take(5).Average(), least.Number("measures", "es"), 1e-10);
        Assert.Equal(
            ["ledoit-wolf", "scenarios"],
            result.At("estimates", "measures").EnumerateObject().Select(each => each.Value.GetString())
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ShrunkMeansKeepTheirOrderAndCloseUpByTheIntensity(int seed)
    {
        var market = Market.Random(seed);
        JsonElement result = Portopt.RunJson("measure", Write(market), "--risk", "volatility", "--shrink-means");
        JsonElement least = Portopt
            .RunJson($"optimize {Write(market)} --risk volatility --allow-short")
            .Items("portfolios")[0];
        double intensity = result.Number("estimates", "meansIntensity");
        Assert.InRange(intensity, 0.01, 0.99);
        foreach ((JsonElement row, double[] returns) in result.Items("rows").Zip(market.Columns))
        {
            Close.To(double.Lerp(returns.Average(), least.Number("mean"), intensity), row.Number("mean"), 1e-8);
        }
    }

    [Theory]
    [InlineData("FILE --shrink-means --means m.csv", "--means and --shrink-means")]
    [InlineData("FILE --shrink-covariance --covariance c.csv", "--covariance and --shrink-covariance")]
    [InlineData("FILE --shrink-covariance --risk es", "only volatility")]
    [InlineData("FILE --shrink-covariance --benchmark A1", "--benchmark and --shrink-covariance")]
    [InlineData("FILE --benchmark a1", "Did you mean 'A1'")]
    [InlineData("FILE --benchmark A1 --assets A1", "only column")]
    [InlineData("FILE --half-life 0", "rows above 0")]
    [InlineData("FILE --half-life 0.1", "no weight")]
    [InlineData("FILE --half-life 9 --means m.csv --covariance c.csv --risk volatility", "changes nothing")]
    [InlineData("STATED --half-life 9", "probabilities of their own")]
    [InlineData("STATED --shrink-means", "probabilities of their own")]
    [InlineData("--means m.csv --covariance c.csv --half-life 9", "needs a history")]
    public void AnEstimateThatCannotServeIsRefused(string line, string words)
    {
        Market market = Market.Random(1);
        string stated = Write(market.With("probability", Enumerable.Repeat(0.01, 100)), "stated.csv");
        object[] arguments = Split(line, ("FILE", Write(market)), ("STATED", stated));
        Assert.All(["measure", "optimize"], command => Portopt.Run($"{command} {arguments}").Fails(2, words));
    }
}
