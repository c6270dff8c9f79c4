using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Saved portfolios as input, holdings that the data lack, and forecasts with periods of their own.</summary>
public class HoldingsInputTests : FileTests
{
    private const string Prices =
        "Date,A,B\n2024-01-02,10,20\n2024-01-03,11,19\n2024-01-04,10.5,20.5\n2024-01-05,10,21\n2024-01-08,10,20";

    private string Gone => Write("gone.csv", "asset,weight\nA,0.4\nB,0.3\nOldco,0.3");

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    public void ASavedPortfolioIsMeasuredAsItWasFound(string format)
    {
        string history = Write("prices.csv", Prices);
        object[] run = Words($"optimize {history} --risk es:0.5,volatility --current {Gone} --capital 1000");
        string saved = Write("saved", Portopt.Run([.. run, "--format", format]).Succeeds().Output);
        double risk = Portopt.RunJson(run).Items("portfolios")[1].Number("risk");

        object[] measure = Words($"measure {history} --risk volatility --weights {saved}");
        Portopt.Run(measure).Fails(2, "2 portfolios", "--field weights=NAME");
        foreach (string choice in (string[])["weights=volatility", "weights=2"])
        {
            JsonElement row = Portopt.RunJson([.. measure, "--field", choice]).Items("rows")[0];
            Close.To(risk, row.Number("measures", "volatility"), 1e-12);
        }
    }

    [Fact]
    public void ABacktestPaysForSellingAHoldingThatTheDataLack()
    {
        string history = Write("prices.csv", Prices);
        JsonElement result = Portopt.RunJson($"backtest {history} --risk worst --window 3 --current {Gone} --cost 1%");
        JsonElement equal = result.Items("yardsticks")[0];

        // 0.3 is sold, and 0.1 and 0.2 are bought. A then stays at 10, and B falls from 21 to 20.
        Close.To(0.6, equal.Items("rebalances")[0].Number("turnover"), 1e-12);
        Close.To((0.5 * -1 / 21) - 0.006, equal.Items("returns")[0].GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("es:0.5")]
    public void AHoldingThatTheDataLackIsSoldAtACost(string risk)
    {
        string history = Write("prices.csv", Prices);
        string means = Write("means.csv", "A,0.001\nB,0.001");
        object[] run = Words($"optimize {history} --risk {risk} --means {means} --current {Gone} --cost 0.01");
        JsonElement best = Portopt.RunJson($"{run} --max-turnover 0.6 --capital 1000").Items("portfolios")[0];

        // Selling 0.3 and investing it uses up the limit.
        Close.To(0.6, best.Number("turnover"), 1e-7);
        Close.To(0.001 - (0.01 * 0.6), best.Number("mean"), 1e-9);
        Assert.Equal("Oldco", best.Items("trades")[0].Text("asset"));
        Close.To(-0.3, best.Items("trades")[0].Number("change"), 1e-12);

        JsonElement shares = best.At("allocation");
        JsonElement[] positions = shares.Items("positions");
        double traded = 300 + positions.Sum(each => Math.Abs(each.Number("change")) * each.Number("price"));
        Close.To(0.01 * traded, shares.Number("cost"), 1e-9);
        Close.To(
            1000,
            positions.Sum(each => each.Number("value")) + shares.Number("cost") + shares.Number("cash"),
            1e-9
        );

        Portopt.Run($"{run} --max-turnover 0.5").Fails(3, "max-turnover 0.5");
        Portopt.Run($"{run} --target-return -0.004").Fails(3);
    }

    [Fact]
    public void AHoldingOutsideTheChosenAssetsIsSold()
    {
        string now = Write("now.csv", "A,0.75\nB,0.25");
        JsonElement result = Portopt.RunJson(
            $"optimize {Write("prices.csv", Prices)} --risk volatility --assets A --current {now}"
        );
        Close.To(0.5, result.Items("portfolios")[0].Number("turnover"), 1e-9);
        Assert.Contains(result.Strings("notes"), note => note.Contains("'B'") && note.Contains("sold"));
    }

    [Theory]
    [InlineData("Monthly", 0.01)]
    [InlineData("Annual", 0.12)]
    [InlineData("asset", 0.12)]
    public void WithNoHistoryMeansTakeThePeriodOfTheCovariance(string corner, double mean)
    {
        string means = Write("means.csv", "asset,Annual mean\nA,12%\nB,12%");
        string covariance = Write("risk.csv", $"{corner},A,B\nA,0.04,0\nB,0,0.04");
        JsonElement result = Portopt.RunJson($"optimize --means {means} --covariance {covariance}");
        Close.To(mean, result.Items("portfolios")[0].Number("mean"), 1e-12);
    }
}
