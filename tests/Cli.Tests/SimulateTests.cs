using System.Globalization;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class SimulateTests : FileTests
{
    private static readonly string Prices = Path.Combine(Repository.Root, "data", "ukx", "ukx-synthetic-prices.csv");

    [Fact]
    public void OnTheFourAssetsShortfallHoldsTheProtectedFundAndVarianceLosesMoney()
    {
        Portopt simulated = Portopt.Run("simulate", "--model", Sample("four-assets.json"), "--scenarios", 50_000);
        JsonElement[] frontiers = Portopt
            .Pipe(simulated.Succeeds().Output, $"compare - --risk volatility,es:0.01 --points 2 --format json")
            .Json.Items("frontiers");
        Close.To(1, frontiers[1].Items("points")[0].Number("weights", "Protected fund"), 0, 1e-9);
        double[] weights = [.. frontiers[0].Items("points")[0].Figures("weights").Values];
        Assert.All(weights.Zip([0.0524, 0.1456, 0.1860, 0.6160]), pair => Close.To(pair.Second, pair.First, 0, 0.01));
        IEnumerable<double> ReturnsIn(string row) =>
            row.Split(',')[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        bool Loses(string row) => ReturnsIn(row).Zip(weights, (value, weight) => weight * value).Sum() < 0;
        double losing = simulated.Lines[1..].Average(row => Loses(row) ? 1 : 0);
        Close.To(0.047, losing, 0, 0.004);
    }

    [Fact]
    public void ASmallModelIsListedUnlessACountIsGiven()
    {
        Portopt.Run("simulate", "--model", Sample("two-bonds.json"), "--out", PathOf("bonds.csv")).Succeeds();
        JsonElement result = Portopt.RunJson("measure", PathOf("bonds.csv"), "--risk", "es:0.01");
        Assert.Equal(4, result.Number("scenarios"));
        Close.To(0.685, result.Items("rows")[0].Number("measures", "es:0.01"), 1e-12);
        Assert.Equal(31, Portopt.Run("simulate", "--model", Sample("two-bonds.json"), "--scenarios", 30).Lines.Length);
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("block-bootstrap")]
    [InlineData("scaled")]
    [InlineData("normal")]
    [InlineData("t")]
    [InlineData("gbm")]
    [InlineData("garch")]
    public void EveryMethodDoublesTheDeviationOverFourPeriods(string method)
    {
        string[] assets = ["--assets", "SYNUTL0 LN Equity,SYNUTL1 LN Equity"];
        string text = Portopt.Run($"simulate {Prices} {assets} --method {method} --horizon 4").Succeeds().Output;
        JsonElement result = Portopt.Pipe(text, $"measure - --risk volatility --format json").Json;
        Assert.True(result.GetProperty("synthetic").GetBoolean());
        double weekly = Portopt
            .RunJson($"measure {Prices} {assets} --risk volatility")
            .Items("rows")[0]
            .Number("measures", "volatility");

        // GARCH starts from the latest volatility, not from the average one.
        Close.To(2 * weekly, result.Items("rows")[0].Number("measures", "volatility"), method == "garch" ? 0.35 : 0.1);
    }

    [Fact]
    public void RepricedPositionsCanBeOptimised()
    {
        string profits = Portopt
            .Run($"simulate --positions {Sample("call-option.json")} --scenarios 20000")
            .Succeeds()
            .Output;
        JsonElement measured = Portopt.Pipe(profits, $"measure - --risk var --format json").Json;
        Assert.Equal("money", measured.Text("unit"));
        JsonElement priced = Portopt.RunJson($"positions {Sample("call-option.json")} --scenarios 20000");
        double valueAtRisk = priced.Items("methods")[0].Number("measures", "var");
        Close.To(valueAtRisk, measured.Items("rows")[0].Number("measures", "var"), 0);

        // A put hedges its stock, so the least ES of the two is below that of the stock alone.
        string returns = Portopt.Run("simulate", "--positions", Sample("book.json"), "--as-returns").Succeeds().Output;
        double Least(string assets) =>
            Portopt
                .Pipe(returns, $"optimize - --assets {assets} --risk es --format json")
                .Json.Items("portfolios")[0]
                .Number("risk");
        Assert.InRange(Least("Shares,Put 75"), 0, Least("Shares") / 2);
    }

    [Fact]
    public void AFailedRunLeavesNoFile()
    {
        string model = Write(
            "model.json",
            """{"version":1,"assets":[{"name":"Probability","type":"normal","mean":0,"deviation":0.1}]}"""
        );
        Portopt.Run("simulate", "--model", model, "--out", PathOf("out.csv")).Fails(2, "'Probability'");
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Theory]
    [InlineData("", "Nothing to simulate")]
    [InlineData("FILE --model MODEL", "needs no history")]
    [InlineData("--model MODEL --horizon 2", "--horizon")]
    [InlineData("--model MODEL --seed 2", "listed exactly")]
    [InlineData("FILE --method scaled --scenarios 5", "one scenario per row")]
    [InlineData("FILE --block 3", "block-bootstrap")]
    [InlineData("FILE --as-returns", "--positions")]
    [InlineData("FILE --out FILE", "write over")]
    [InlineData("FILE --out x.json", "CSV")]
    [InlineData("--positions MODEL --method t", "gbm")]
    public void FlagsThatDoNotFitAreRefused(string line, string words)
    {
        object[] arguments = Split(line, ("FILE", Write(Market.Random(1))), ("MODEL", Sample("two-bonds.json")));
        Portopt.Run($"simulate {arguments}").Fails(2, words);
    }

    private static string Sample(string name) => Path.Combine(Repository.Root, "samples", name);
}
