using System.Globalization;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Histories with gaps, beside the files and flags that name their assets.</summary>
public class GapTests : FileTests
{
    private const int Rows = 400;

    [Theory]
    [InlineData("measure --risk worst,volatility")]
    [InlineData("measure --risk worst --missing drop-dates")]
    [InlineData("ucits")]
    [InlineData("forecast --window 300")]
    [InlineData("gamble")]
    public void AnAssetThatIsNotHeldCostsNoDate(string command)
    {
        string weights = Write("weights.csv", "asset,weight\nA,0.6\nB,0.4\nC,0\n");
        string Result(string history) =>
            Portopt.Run([.. command.Split(' '), history, "--weights", weights, "--format", "csv"]).Succeeds().Output;
        Assert.Equal(Result(Prices(_ => true)), Result(Prices(t => t > 9 && t != 50)));
    }

    [Fact]
    public void AYoungHoldingIsMeasuredOnTheDatesThatAllShare()
    {
        string history = Prices(t => t >= 300);
        const string Weights = "asset,weight\nA,0.5\nc,0.5\n";
        Portopt run = Portopt.Pipe(Weights, $"measure {history} --weights - --risk worst --format json");
        double worst = Enumerable.Range(301, 99).Max(t => -(Return(0, t) + Return(2, t)) / 2);
        Close.To(worst, run.Json.Items("rows")[0].Number("measures", "worst"), 1e-12);
        Portopt.Pipe(Weights, $"measure {history} --weights - --missing drop-assets").Fails(2, "'C'", "is held");
    }

    [Fact]
    public void OtherFilesMayNameAnAssetThatWasLeftOut()
    {
        string history = Prices(t => t >= 300);
        string rules = Write("rules.txt", "A + C <= 20%\n");
        string current = Write("current.csv", "asset,weight\nA,0.5\nC,0.5\n");
        string means = Write("means.csv", "asset,mean\nA,0.001\nB,0.002\nC,0.003\n");
        string covariance = Write("covariance.csv", ",A,B,C\nA,0.0001,0,0\nB,0,0.0001,0\nC,0,0,0.0001\n");
        object[] files = ["--constraints", rules, "--current", current, "--means", means, "--covariance", covariance];
        JsonElement best = Portopt.RunJson(["optimize", history, "--risk", "volatility", .. files]).Items("portfolios")[
            0
        ];
        Close.To(0.2, best.Number("weights", "A"), 1e-8);
        Close.To(0.3 + 0.8 + 0.5, best.Number("turnover"), 1e-8);
        Assert.Equal(99, Portopt.RunJson($"measure {history} --benchmark C --risk volatility").Number("scenarios"));
    }

    [Theory]
    [InlineData(5, "", false)]
    [InlineData(5, "--missing fill", false)]
    [InlineData(15, "--frequency monthly", false)]
    [InlineData(1, "", true)]
    public void SharesAreBoughtOnlyOfAssetsThatStillHavePrices(int rowsWithout, string flags, bool isBought)
    {
        string history = Prices(t => t < Rows - rowsWithout);
        string[] words = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        JsonElement result = Portopt.RunJson($"optimize {history} --risk volatility --capital 50000 {words}");
        Assert.Equal(isBought, result.Strings("assets").Contains("C"));
    }

    [Theory]
    [InlineData(false, "weekly")]
    [InlineData(false, "monthly")]
    [InlineData(true, "weekly")]
    [InlineData(true, "monthly")]
    public void ResamplingLetsNoHaltedStockEscape(bool asReturns, string frequency)
    {
        // C loses 10%, is halted from a Thursday to a Thursday five weeks on, and reopens 80% lower.
        static double Level(int t) =>
            t switch
            {
                < 317 => 100,
                317 => 90,
                _ => 18,
            };
        double Cell(int j, int t) =>
            (j, asReturns) switch
            {
                (2, true) => (Level(t) / Level(t == 343 ? 317 : t - 1)) - 1,
                (2, false) => Level(t),
                (_, true) => 0,
                _ => 100,
            };
        string history = History(Cell, t => t is < 318 or >= 343);
        string kind = asReturns ? "returns" : "prices";
        JsonElement walk = Portopt.RunJson(
            $"backtest {history} --kind {kind} --frequency {frequency} --window 6 --step 1 --risk worst"
        );
        JsonElement equal = walk.Items("yardsticks")[0];
        Close.To((2 + 0.18) / 3, equal.Number("wealth"), 1e-12);
        Assert.Contains(equal.Items("rebalances"), each => each.TryGetProperty("frozen", out _));
    }

    private static double Price(int j, int t) => 100 + (0.05 * t) + (5 * Math.Sin(t / (3.0 + j))) + (t % (j + 2));

    private static double Return(int j, int t) => (Price(j, t) / Price(j, t - 1)) - 1;

    private string Prices(Func<int, bool> hasC) => History(Price, hasC);

    // Three assets on weekdays, of which the last may lack values.
    private string History(Func<int, int, double> value, Func<int, bool> hasC)
    {
        string Cell(int j, int t) => j < 2 || hasC(t) ? value(j, t).ToString(CultureInfo.InvariantCulture) : "";
        string Row(int t) =>
            $"{new DateOnly(2024, 1, 1).AddDays((t / 5 * 7) + (t % 5)):O},{Cell(0, t)},{Cell(1, t)},{Cell(2, t)}";
        return Write("history.csv", string.Join('\n', Enumerable.Range(0, Rows).Select(Row).Prepend("Date,A,B,C")));
    }
}
