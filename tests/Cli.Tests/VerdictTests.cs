using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class VerdictTests : FileTests
{
    // The values were computed with SciPy.
    [Fact]
    public void OnFtseWeeksLeastVolatilityHoldsUpBest()
    {
        string file = Repository.Shared("data/ftse100-weekly-returns.csv");
        JsonElement result = Portopt.RunJson(
            "compare",
            file,
            "--risk",
            "volatility,es,fh,es:0.2",
            "--judge",
            "var",
            "--points",
            1
        );
        JsonElement[] strategies = result.At("heldOut").Items("strategies");
        double[][] expected =
        [
            [0.002668, 0.019220, 0.042802, 0.082824, 0.026640],
            [0.002905, 0.020377, 0.044170, 0.082412, 0.029506],
            [0.003317, 0.020902, 0.043617, 0.074252, 0.031692],
            [0.002666, 0.019016, 0.042442, 0.082455, 0.028924],
        ];
        string[] keys = ["volatility", "es", "fh", "var"];

        Assert.Equal(expected.Length, strategies.Length);
        foreach ((double[] figures, JsonElement held) in expected.Zip(strategies))
        {
            double[] actual = [held.Number("mean"), .. keys.Select(key => held.Number("measures", key))];
            Assert.Equal(figures, actual, (a, b) => Math.Abs(a - b) < 1e-6);
            Assert.Equal(717, held.Items("returns").Length);
        }

        IEnumerable<double> own = strategies.Take(3).Select(held => held.Number("inSample", held.Text("objective")));
        Assert.Equal([0.0173, 0.0363, 0.0592], own, (a, b) => Math.Abs(a - b) < 5e-5);
        Assert.Equal("volatility", result.At("heldOut", "verdicts", "var").Text("best"));
        Assert.Equal(["volatility"], result.At("heldOut", "verdicts", "volatility").Strings("withinNoise"));
    }

    [Fact]
    public void OnFtseWeeksTheLeastVarDoesNotLast()
    {
        JsonElement result = Portopt.RunJson(
            "compare",
            Repository.Shared("data/ftse100-weekly-returns.csv"),
            "--points",
            1
        );
        JsonElement searched = result.At("heldOut").Items("strategies")[3];

        Assert.StartsWith("Choose the Volatility portfolio", result.Strings("verdict")[0]);
        Assert.InRange(searched.Number("inSample", "var"), 0, 0.02);
        Assert.InRange(searched.Number("measures", "var"), 0.026, 0.035);
        Assert.DoesNotContain(result.Strings("findings"), finding => finding.Contains("gives up least"));
    }

    [Fact]
    public void TheVerdictOpensTheOutputAndThePage()
    {
        Portopt run = Portopt.Run($"compare {Write(Market.Random(1))} --points 2 --report {PathOf("r.html")}");
        string page = File.ReadAllText(PathOf("r.html"));

        Assert.Equal("Verdict", run.Lines[0]);
        Assert.InRange(run.Lines.TakeWhile(line => line != "").Count(line => line.StartsWith('-')), 3, 5);
        Assert.DoesNotContain("(best)", run.Output);
        Assert.StartsWith("Verdict", page[page.IndexOf("<h2", StringComparison.Ordinal)..].Split('>')[1]);
        Assert.Contains("ES 5%: in sample against held out", page);
    }

    [Fact]
    public void JudgesAndTheCurrentPortfolioAreScoredInSampleAndHeldOut()
    {
        Market market = Market.Random(1);
        string current = PathOf("now.csv");
        File.WriteAllText(current, "asset,weight\nA1,0.25\nA4,0.75\n");
        string[] flags = "--risk es --judge var,es --quantile lower --folds 4".Split(' ');
        object[] line = ["compare", Write(market), "--current", current, .. flags];
        JsonElement result = Portopt.RunJson(line);
        JsonElement[] yardsticks = result.At("heldOut").Items("yardsticks");
        double quantile = -market.Mix(new() { ["A1"] = 0.25, ["A4"] = 0.75 }).Order().ElementAt(4);

        Assert.Equal(4, result.Number("heldOut", "folds"));
        Assert.Single(result.Items("frontiers"));
        Assert.Equal(["equal-weights", "current"], yardsticks.Select(each => each.Text("objective")));
        Assert.Equal(["es", "var"], yardsticks[1].Figures("measures").Keys);
        Assert.Equal(quantile, yardsticks[1].Number("measures", "var"), 1e-15);
        Assert.Equal(quantile, result.Number("current", "measures", "var"), 1e-15);
        Assert.DoesNotContain("No answer", Portopt.Run(line).Output);
    }

    [Fact]
    public void HoldingOutChangesNoFigureInSample()
    {
        string file = Write(Market.Random(1, rows: 130));
        JsonElement none = Portopt.RunJson($"compare {file} --points 3 --folds 0");
        JsonElement dealt = Portopt.RunJson($"compare {file} --points 3 --unordered");

        Assert.False(none.TryGetProperty("heldOut", out _));
        Assert.Equal("random", dealt.At("heldOut").Text("blocks"));
        Assert.False(dealt.At("heldOut").TryGetProperty("walkForward", out _));
        foreach (string key in (string[])["frontiers", "leastRisk", "commonMean", "equalWeights"])
        {
            Assert.Equal(none.At(key).GetRawText(), dealt.At(key).GetRawText());
        }
    }

    [Fact]
    public void GivenMomentsAreSaidToHaveSeenEveryRow()
    {
        Market market = Market.Random(1, assets: 2);
        File.WriteAllText(PathOf("m.csv"), market.MeansCsv([0, 1]));
        File.WriteAllText(PathOf("c.csv"), "asset,A1,A2\nA1,0.001,0\nA2,0,0.002\n");
        string[] moments = ["--means", PathOf("m.csv"), "--covariance", PathOf("c.csv")];
        JsonElement result = Portopt.RunJson(["compare", Write(market), "--risk", "volatility,es", .. moments]);

        Assert.Equal(2, result.Strings("notes").Count(note => note.Contains("seen the held-out ones")));
        Assert.Contains(result.Strings("verdict"), sentence => sentence.Contains("given covariance"));
        Portopt.Run(["compare", .. moments]).Fails(2, "no rows to hold out");
    }

    [Theory]
    [InlineData("--folds 1", "--folds 1 would hold out every row")]
    [InlineData("--folds 41", "40 rows cannot be cut into 41 blocks")]
    [InlineData("--folds 0 --unordered", "--unordered")]
    [InlineData("--judge nonsense", "--judge")]
    public void BadFlagsAreRefused(string flags, string words) =>
        Portopt.Run(["compare", Write(Market.Random(1, 3, 40)), .. flags.Split(' ')]).Fails(2, words);
}
