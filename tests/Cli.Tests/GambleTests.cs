using System.Text.Json;
using System.Text.RegularExpressions;

namespace PortfolioOpt.Cli.Tests;

public class GambleTests : FileTests
{
    private const string Tree =
        "node,parent,probability,payoff\ntoday,,,\nup,today,0.5,\n"
        + "down,today,0.5,\nuu,up,,600\nud,up,,-100\ndu,down,,1000\ndd,down,,-200\n";

    private static Portopt Run(string flags) => Portopt.Run($"gamble {Split(flags)}");

    [Theory]
    [InlineData("--outcomes 120,-100", "fh", 600)]
    [InlineData("--outcomes 120,-100", "volatility", 110)]
    [InlineData("--outcomes 1,-1,0 --sample", "volatility", 1)]
    [InlineData("--outcomes -1500,-50,100 --probabilities 1%,1/25,0.95", "fh", 1503.799430)]
    [InlineData("--outcomes -0.21,0.05 --probabilities 0.01,0.99 --quantile lower", "var:1%", 0.21)]
    [InlineData("--outcomes 200,-100 --fixed-cost 20", "fh", 360)]
    [InlineData("--outcomes 200,-100 --proportional-cost 20%", "fh", 480)]
    [InlineData("--uniform -100,120", "fh", 204.733501)]
    [InlineData("--beta 2,3.5,-100,200", "fh", 168.972033)]
    [InlineData("--lognormal 1,2,-10", "fh", 47.421668)]
    [InlineData("--normal 0,1", "es:0.025", 2.337803)]
    [InlineData("--student-t 5,0,1", "var:0.01", 3.364930)]
    public void AStatedGambleMeetsItsWorkedValue(string flags, string measure, double expected) =>
        Assert.Equal(expected, Run($"{flags} --risk {measure} --format json").Json.Number("measures", measure), 5e-7);

    [Fact]
    public void TheCaseIsNamedAndAMissingValueHasItsReason()
    {
        JsonElement normal = Run("--normal 1,1 --risk fh,cdar,var --format json").Json;

        Assert.Equal("worst-loss", Run("--uniform -100,200 --format json").Json.Text("fosterHartCase"));
        Assert.Contains("is the worst loss", Run("--uniform -100,200").Output);
        Assert.Equal(1, normal.Number("mean"));
        Assert.Equal(
            [JsonValueKind.Null, JsonValueKind.Null, JsonValueKind.Number],
            normal.GetProperty("measures").EnumerateObject().Select(each => each.Value.ValueKind)
        );
        Assert.Collection(
            normal.Strings("notes"),
            note => Assert.Contains("no bound", note),
            note => Assert.Contains("CDaR", note)
        );
    }

    [Theory]
    [InlineData("", 2, "No gamble")]
    [InlineData("--outcomes 1,-1 --probabilities 0.5,0.4", 2, "--probabilities", "sum to 0.9")]
    [InlineData("--outcomes 1,-1 --probabilities 1", 2, "--probabilities", "one for each")]
    [InlineData("--outcomes 1,NaN", 2, "--outcomes", "NaN")]
    [InlineData("--outcomes 1 2", 2, "no spaces")]
    [InlineData("--outcomes 1,-1 --normal 0,1", 2, "together")]
    [InlineData("--normal 0,1 --probabilities 1", 2, "--outcomes")]
    [InlineData("--normal 0,-1", 2, "--normal", "standard deviation")]
    [InlineData("--beta 2,3", 2, "A,B,LO,HI")]
    [InlineData("--normal 0,1 --fixed-cost -1", 2, "--fixed-cost")]
    [InlineData("--normal 0,1 --paths 5", 2, "--simulate")]
    [InlineData("--normal 0,1 --kind pnl", 2, "--kind")]
    [InlineData("--normal 1,1 --simulate", 3, "no bound")]
    [InlineData("--normal 1,1 --risk max-drawdown", 3, "list of outcomes")]
    public void WhatCannotBeAnsweredIsRefused(string flags, int code, params string[] words) =>
        Run(flags).Fails(code, words);

    [Theory]
    [InlineData(Tree)]
    [InlineData(
        "A title\n\nPayoff;Comment;Node;Parent\n600,00;;uu;up\n;=1+1;today;\n"
            + ";;up;today\n-100,00;;ud;up\n;;down;today\n1.000,00;;du;down\n-200,00;;dd;down\n"
    )]
    public void ATreeGivesTheRiskinessAtEveryNode(string text)
    {
        JsonElement result = Portopt.RunJson("gamble", "--tree", Write("tree.csv", text), "--risk", "fh");

        Assert.Equal(219.426258, result.Number("measures", "fh"), 5e-7);
        Assert.Equal(
            [("today", 219.426), ("up", 120), ("down", 250)],
            result.Items("nodes").Select(node => (node.Text("name"), Math.Round(node.Number("measures", "fh"), 3)))
        );
    }

    [Theory]
    [InlineData("up,today,0.5", "up,today,0.4", "line 2", "sum to 0.9")]
    [InlineData("uu,up", "uu,upp", "line 5", "Did you mean 'up'")]
    [InlineData("600", "six", "line 5, column 4")]
    [InlineData("600", "#N/A", "line 5, column 4")]
    [InlineData("1000", "1,000", "line 7, column 5")]
    [InlineData("probability", "discount", "line 1, column 3", "unknown")]
    [InlineData("node,", "name,", "node,parent,probability,payoff")]
    public void ADamagedTreeIsRefusedWithItsPlace(string good, string bad, params string[] words) =>
        Portopt.Run("gamble", "--tree", Write("tree.csv", Tree.Replace(good, bad))).Fails(2, ["tree.csv", .. words]);

    [Fact]
    public void AnAssetsHistoryIsSimulatedLikeAStatedGamble()
    {
        double[] first = [0.12, -0.1];
        double[] second = [0.3, -0.2];
        string file = Write(new Market(["A", "B"], [first, second]));
        string[] size = ["--simulate", "--paths", "200", "--rounds", "2000", "--kind", "returns"];
        JsonElement history = Portopt
            .RunJson(["gamble", file, "--weights", Write("weights.csv", "asset,weight\nA,1\n"), .. size])
            .GetProperty("simulation");
        JsonElement stated = Portopt.RunJson($"gamble --outcomes 120,-100 {size[..^2]}").GetProperty("simulation");
        static double[] Shares(JsonElement simulation) =>
            [.. simulation.Items("simpleShares").Select(level => level.Number("shareAtOrAboveStart"))];

        Assert.Equal(0.6, history.Number("riskiness"), 1e-12);
        Assert.Equal(Shares(stated), Shares(history));
        Assert.True(Shares(stated)[0] < 0.3 && Shares(stated)[^1] > 0.65);
        Assert.True(
            history.Number("withRule", "lowestWealth") > 0.49 && history.Number("withoutRule", "shareRuined") > 0
        );
        Portopt.Run(["gamble", file, .. size]).Fails(2, "--assets");
    }

    [Theory]
    [InlineData(0, "1")]
    [InlineData(-1, "0.368")]
    [InlineData(1000, "1.97e+434")]
    [InlineData(-1000, "5.08e-435")]
    [InlineData(double.NegativeInfinity, "0")]
    public void WealthBeyondADoubleIsWrittenFromItsLogarithm(double logarithm, string text) =>
        Assert.Equal(text, Reports.Gambles.PlayResult.Wealth(logarithm));

    [Fact]
    public void EveryCounterexampleCanBeRecomputedFromItsFlags()
    {
        string[] search = ["axioms", "--risk", "volatility,var,es", "--trials", "300"];
        JsonElement[] rows = Portopt.RunJson([.. search]).Items("rows");
        var positions = rows.Where(row => row.GetProperty("counterexample").ValueKind != JsonValueKind.Null)
            .SelectMany(
                row => row.GetProperty("counterexample").Items("positions"),
                (row, position) => (Measure: row.Text("measure"), Risk: position.Number("risk"))
            )
            .ToArray();
        string text = Portopt.Run([.. search]).Output;
        MatchCollection stated = Regex.Matches(text, @"--outcomes\s+\S+\s+(--sample|--probabilities\s+\S+)");
        string[] flags = [.. stated.Select(match => match.Value.Replace('\n', ' '))];

        Assert.Contains("none found in 300 trials", text);
        Assert.Contains("VaR 5% fails subadditivity", text);
        Assert.Equal(positions.Length, flags.Length);
        foreach (((string measure, double risk), string gamble) in positions.Zip(flags))
        {
            Assert.Equal(risk, Run($"{gamble} --risk {measure} --format json").Json.Number("measures", measure), 1e-12);
        }
    }
}
