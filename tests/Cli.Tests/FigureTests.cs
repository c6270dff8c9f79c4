using System.Text.Json;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Figures that could be taken for losses of more than everything say what they are.</summary>
public class FigureTests : FileTests
{
    private static readonly Market Data = Market.Random(1, assets: 3);

    [Theory]
    [InlineData("measure")]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("compare")]
    [InlineData("gamble")]
    public void ASummedDrawdownHasTheCompoundedOneBesideIt(string command)
    {
        Portopt run = Portopt.Run(command, Fall(), "--risk", "max-drawdown").Succeeds();
        string[] words = ["Max drawdown (summed)", "150.00%", "Max drawdown (compounded)", "87.50%"];
        Assert.All(words, word => Assert.Contains(word, run.Output));
        Assert.Contains("87.50%", run.Error);
    }

    [Fact]
    public void JsonKeepsTheSummedFigureAndGainsTheCompoundedOne()
    {
        JsonElement row = Portopt.RunJson("measure", Fall(), "--risk", "cdar:0.5,es").Items("rows")[0];
        Assert.Equal((1.5 + 1.3) / 2, row.Number("measures", "cdar:0.5"), 1e-12);
        Assert.Equal((0.875 + 0.85) / 2, Assert.Single(row.Figures("compounded")).Value, 1e-12);
    }

    [Fact]
    public void ABacktestsCompoundedDrawdownIsThatOfItsWealth()
    {
        JsonElement json = Portopt.RunJson("backtest", Write(Data), "--risk", "max-drawdown", "--step", 25);
        JsonElement strategy = json.Items("strategies")[0];
        Assert.Equal(strategy.Number("maxDrawdown"), strategy.Number("compounded", "max-drawdown"), 1e-12);
    }

    [Fact]
    public void MoneyIsNotCompounded()
    {
        Portopt run = Portopt.Run("measure", Write(Data), "--kind", "pnl", "--risk", "max-drawdown").Succeeds();
        Assert.DoesNotContain("compounded", run.Output + run.Error);
    }

    [Fact]
    public void AnAnnualLossBeyondTheCapitalIsLabelledAndCompounded()
    {
        // The mean is -32.5% a month, and 0.675^12 is 0.0089.
        string table = Portopt.Run("measure", Fall(), "--risk", "worst").Succeeds().Output;
        string[] words = ["Annual mean (summed)", "-390.00%", "Annual (compounded)", "-99.11%"];
        Assert.All(words, word => Assert.Contains(word, table));
    }

    [Fact]
    public void AValueAtRiskBeyondTheCapitalIsExplained()
    {
        string TableOver(int horizon) =>
            Portopt.Run("measure", Write(Data), "--capital", 1000, "--horizon", horizon).Succeeds().Output;
        Assert.Contains("more than the capital", TableOver(1000));
        Assert.DoesNotContain("more than the capital", TableOver(1));
    }

    [Theory]
    [InlineData(1, "", true)]
    [InlineData(7, "", true)]
    [InlineData(30, "", false)]
    [InlineData(1, "--holding-period 1", false)]
    [InlineData(1, "--holding-period 60", false)]
    public void ACostTakenFromOneShortRowGetsAWarning(int days, string flags, bool warns)
    {
        Portopt run = Trade(days, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Succeeds();
        Assert.Equal(warns, run.Error.Contains("--holding-period", StringComparison.Ordinal));
        Assert.Contains("Annual mean before cost", run.Output);
    }

    [Fact]
    public void TheMeanBearsItsShareOfACostThatIsPaidInFull()
    {
        JsonElement portfolio = Trade(1, "--holding-period", "50", "--format", "json").Json.Items("portfolios")[0];
        double cost = 0.01 * portfolio.Number("turnover");
        Assert.Equal(cost, portfolio.Number("cost"), 1e-14);
        Assert.Equal(Data.Mix(portfolio.Figures("weights")).Average() - (cost / 50), portfolio.Number("mean"), 1e-13);
    }

    [Fact]
    public void ABacktestPaysTheWholeCostOnTheFirstRow()
    {
        double[] ReturnsAt(double cost)
        {
            JsonElement json = Portopt.RunJson("backtest", Write(Data), "--risk", "es", "--step", 50, "--cost", cost);
            return [.. json.Items("yardsticks")[0].Items("returns").Select(each => each.GetDouble())];
        }

        double[] free = ReturnsAt(0);
        double[] paid = ReturnsAt(0.01);
        Assert.Equal(free[0] - 0.01, paid[0], 1e-14);
        Assert.Equal(free[1..], paid[1..]);
    }

    [Fact]
    public void AHoldingPeriodNeedsACost() =>
        Portopt.Run("optimize", Write(Data), "--holding-period", 20).Fails(2, "--holding-period", "--cost");

    // The fall sums to 150%, and compounds to 87.5%.
    private string Fall() =>
        Write("fall.csv", "Date,Fund\n2022-02-28,-50%\n2022-03-31,-50%\n2022-04-29,-50%\n2022-05-31,20%\n");

    // Trades out of A3 at a cost of 1%, on rows that are so many days apart.
    private Portopt Trade(int days, params string[] flags)
    {
        string Row(int t) =>
            Invariant($"{new DateOnly(2010, 1, 15).AddDays(t * days):O},")
            + string.Join(',', Data.Columns.Select(column => Invariant($"{column[t]}")));

        string file = Write("dated.csv", $"Date,A1,A2,A3\n{string.Join('\n', Enumerable.Range(0, 100).Select(Row))}");
        string held = Write("now.csv", "asset,weight\nA3,1\n");
        return Portopt.Run(["optimize", file, "--risk", "volatility", "--current", held, "--cost", "1%", .. flags]);
    }
}
