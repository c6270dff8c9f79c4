using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class MeasureTests : FileTests
{
    [Fact]
    public void ACapitalIsMeasuredInEveryWindowAndALosingAssetSaysWhyItHasNoRiskiness()
    {
        Market market = Market.Random(1, assets: 2, rows: 220, mean: j => j == 0 ? 0.01 : -0.01);
        object[] command = ["measure", Write(market), "--capital", 10_000, "--horizon", 4, "--windows", "100,150,..."];
        JsonElement[] rows = Portopt.RunJson(command).Items("rows");

        Assert.Equal([100, 150, 200, 220], rows[0].Items("windows").Select(window => window.Number("rows")));
        foreach (JsonElement window in rows[0].Items("windows"))
        {
            double[] x = market.Columns[0][^(int)window.Number("rows")..];
            double normalVaR = 10_000 * ((2.326347874 * Market.Volatility(x) * 2) - (4 * x.Average()));
            Assert.Equal(normalVaR, window.Number("normalVaR"), 1e-6);
            Assert.Equal(-20_000 * x.Order().ElementAt(x.Length / 100), window.Number("historicalVaR"), 1e-9);
            Assert.Equal(0, x.Average(r => Math.Log(1 + (10_000 * r / window.Number("fosterHart")))), 1e-10);
        }

        Assert.All(rows[1].Items("windows"), window =>
            Assert.True(
                window.GetProperty("fosterHart").ValueKind == JsonValueKind.Null && window.Number("normalVaR") > 0
            )
        );
        Assert.Contains("mean is not above 0", rows[1].Strings("notes")[0]);
        Assert.Equal(
            4,
            Portopt.Run(command).Lines.Count(line => line.EndsWith("infinite: mean <= 0", StringComparison.Ordinal))
        );
        Assert.Equal(9, Portopt.Run([.. command, "--format", "csv"]).Lines.Length);
    }

    [Theory]
    [InlineData("upper", 0.03)]
    [InlineData("excel", 0.0310)]
    [InlineData("matlab", 0.0372)]
    public void EachQuantileTakesItsPositionInTheSample(string quantile, double expected)
    {
        // At 19% of six returns, Excel's position is 1.95 and MATLAB's 1.64.
        double[] returns = [0.02, -0.05, 0.01, -0.03, 0.04, -0.01];
        string file = Write(new Market(["A"], [returns]));
        JsonElement row = Portopt.RunJson($"measure {file} --risk var:0.19 --quantile {quantile}").Items("rows")[0];
        Assert.Equal(expected, row.Number("measures", "var:0.19"), 1e-14);
    }

    [Theory]
    [InlineData("--horizon 10", "--capital")]
    [InlineData("--capital 0", "above 0")]
    [InlineData("--capital 100 --risk es", "exactly one")]
    [InlineData("--capital 100 --kind pnl", "already profits")]
    [InlineData("--capital 100 --windows 50,101", "2 to 100")]
    [InlineData("--capital 100 --windows 50,...", "two rising lengths")]
    [InlineData("--risk var,tce --quantile excel", "tce takes the upper")]
    public void FlagsThatDoNotFitAreRefused(string flags, string words) =>
        Portopt.Run(["measure", Write(Market.Random(1)), .. flags.Split(' ')]).Fails(2, words);
}
