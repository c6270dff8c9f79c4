using System.Text;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>The flags that say how a file is written, for files of weights, means and covariances.</summary>
public class DialectTests : FileTests
{
    // The means are 1% and 2%.
    private const string Returns = "s,A,B\na,0.03,-0.02\nb,-0.02,0.05\nc,0.02,0.03";
    private const string Covariance = "asset,A,B\nA,0.04,0\nB,0,0.04";

    private string History => Write("returns.csv", Returns);

    [Theory]
    [InlineData("asset;weight\nA;1,500\nB;-1", "--decimal weights=comma", -0.005)]
    [InlineData("asset,old,new\nA,0.5,1\nB,0.5,0", "--field weights=NAME", 0.01)]
    public void TheWayOutOfARefusalWorks(string text, string wayOut, double mean)
    {
        object[] run = ["measure", History, "--risk", "volatility", "--weights", Write("weights.csv", text)];
        Portopt.Run(run).Fails(2, "weights.csv", wayOut);
        Close.To(mean, MeanOf([.. run, .. wayOut.Replace("NAME", "new").Split(' ')]), 1e-12);
    }

    [Fact]
    public void AFlagForTheHistoryLeavesAClearFileAlone()
    {
        string german = Write("german.csv", Returns.Replace(',', ';').Replace('.', ','));
        string weights = Write("weights.csv", "asset,weight,Close\nA,1.250,7\nB,-0.250,9");
        object[] flags = ["--decimal", "comma", "--field", "Close", "--sheet", "Prices"];
        Close.To(0.0075, MeanOf(["measure", german, "--risk", "volatility", "--weights", weights, .. flags]), 1e-12);
    }

    [Fact]
    public void AFlagForTheHistorySettlesAnOpenFileWithANote()
    {
        string german = Write("german.csv", Returns.Replace(',', ';').Replace('.', ','));
        string weights = Write("weights.csv", "asset;weight\nA;1.500\nB;-1");
        object[] run = Words($"measure {german} --risk volatility --weights {weights} --decimal comma");
        Assert.Contains("weights.csv was read with --decimal comma too", Portopt.Run(run).Succeeds().Error);
        Close.To(-0.005, MeanOf([.. run, "--decimal", "weights=point"]), 1e-12);
    }

    [Theory]
    [InlineData("shift_jis")]
    [InlineData("weights=shift_jis")]
    public void AnEncodingReachesTheWeights(string encoding)
    {
        string history = PathOf("returns.csv");
        string weights = PathOf("weights.csv");
        File.WriteAllText(history, Returns.Replace("B", "\u682A"), Encoding.UTF8);
        File.WriteAllBytes(
            weights,
            CodePagesEncodingProvider.Instance.GetEncoding("shift_jis").GetBytes("asset,weight\n\u682A,1")
        );
        object[] run = ["measure", history, "--risk", "volatility", "--weights", weights];
        Assert.Contains("give --encoding weights=NAME", Portopt.Run(run).Error);
        Close.To(0.02, MeanOf([.. run, "--encoding", encoding]), 1e-12);
    }

    [Fact]
    public void OneWorkbookMayHoldEveryTable()
    {
        string book = Workbook(
            ("Returns", Returns),
            ("Views", "asset,mean\nA,0.1\nB,0.3"),
            ("Risk", Covariance),
            ("Held", "asset,weight\nA,0.2\nB,0.8")
        );
        object[] run = ["optimize", "--means", book, "--covariance", book, "--current", book, "--max-turnover", 0.2];
        Portopt.Run(run).Fails(2, "--sheet means=NAME");
        object[] sheets = ["--sheet", "means=Views", "--sheet", "covariance=Risk", "--sheet", "current=4"];
        Close.To(0.24, Portopt.RunJson([.. run, .. sheets]).Items("portfolios")[0].Number("mean"), 1e-7);
        JsonElement withHistory = Portopt.RunJson($"{run} {sheets} {book} --sheet Returns --risk volatility");
        Close.To(0.24, withHistory.Items("portfolios")[0].Number("mean"), 1e-7);
        Portopt.Run($"measure {book} --sheet Returns --weights {book}").Fails(2, "--sheet weights=NAME");
        Close.To(
            0.018,
            MeanOf("measure", History, "--risk", "volatility", "--weights", book, "--sheet", "Held"),
            1e-12
        );
    }

    [Fact]
    public void WithNoHistoryAPlainFlagIsForTheForecasts()
    {
        string means = Write("means.csv", "asset,mean,view\nA,0.1,0.2\nB,0.1,0.4");
        string covariance = Write("risk.csv", Covariance);
        JsonElement result = Portopt.RunJson($"optimize --means {means} --covariance {covariance} --field view");
        Close.To(0.3, result.Items("portfolios")[0].Number("mean"), 1e-9);
    }

    [Fact]
    public void ABacktestTakesTheFlagsOfItsForecasts()
    {
        string history = Write(Market.Random(1, assets: 2));
        string means = Write("means.csv", "asset,up,down\nA1,0.1,-0.1\nA2,-0.1,0.1");
        object[] run = Words($"backtest {history} --risk volatility --max-ratio --means {means}");
        Portopt.Run(run).Fails(2, "--field means=NAME");
        JsonElement strategy = Portopt.RunJson($"{run} --field means=up").Items("strategies")[0];
        Assert.True(strategy.Items("rebalances")[0].Number("weights", "A1") > 0.99);
    }

    [Fact]
    public void WeightsMayBePiped()
    {
        Portopt run = Portopt.Pipe("B,1", $"measure {History} --risk volatility --weights - --format json");
        Close.To(0.02, run.Json.Items("rows")[0].Number("mean"), 1e-12);
    }

    [Fact]
    public void AFlagForNoFileOrGivenTwiceIsRefused()
    {
        Portopt.Run("measure", History, "--sheet", "weights=Held").Fails(2, "--weights, and none is named");
        Portopt.Run($"measure {History} --sheet One --sheet Two").Fails(2, "--sheet is given twice");
        Portopt.Run("measure", History, "--decimal", "weights=dot").Fails(2, "'dot' is not a decimal mark");
    }

    private static double MeanOf(params object[] args) => Portopt.RunJson(args).Items("rows")[0].Number("mean");
}
