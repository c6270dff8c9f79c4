using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class CompareTests : FileTests
{
    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheJsonFollowsFromTheWeights(int seed)
    {
        Market market = Market.Random(seed);
        JsonElement result = Portopt.RunJson(
            $"compare {Write(market)} --risk MV,cvar,fh,var --points 4 --target-return 0.8%"
        );
        JsonElement[] frontiers = result.Items("frontiers");

        Assert.Equal(["MV", "cvar", "fh", "var"], frontiers.Select(frontier => frontier.Text("objective")));
        Assert.All(frontiers, frontier =>
            Assert.Equal(
                frontiers[0].Items("points").Select(point => point.Number("target")),
                frontier.Items("points").Select(point => point.Number("target"))
            )
        );
        Assert.Equal(0.008, result.Number("commonMean", "target"));
        AssertProfiles(market, result.At("leastRisk").Items("portfolios"));
        AssertProfiles(market, result.At("commonMean").Items("portfolios"));
        Assert.Equal(0.006, result.Number("equalWeights", "mean"), 1e-12);
    }

    [Fact]
    public void TheSummaryIsPlainAndFitsAboutOneScreen()
    {
        string[] judged = Portopt.Run("compare", Write(Market.Random(1)), "--points", 3).Lines;
        string[] lines = Portopt.Run("compare", Write(Market.Random(1)), "--points", 3, "--folds", 0).Lines;
        Assert.InRange(judged.Length, 25, 42);
        Assert.InRange(lines.Length, 25, 42);
        Assert.All([.. judged, .. lines], line => Assert.Matches("^[ -~]{0,100}$", line));
        Assert.Contains(lines, line =>
            line.EndsWith(
                "Only VaR 5% punishes diversification: 8 independent bonds have a higher VaR 5% than 7.",
                StringComparison.Ordinal
            )
        );
        Assert.Equal(8, lines.Sum(line => line.Split("(best)").Length - 1));
        Assert.Contains(lines, line => line.StartsWith("Equal weights", StringComparison.Ordinal));
    }

    [Fact]
    public void TheSampleIsLabelledSyntheticWhereverItShows()
    {
        object[] args = ["compare", "--risk", "volatility,es", "--points", 2];
        Assert.Contains("synthetic", Portopt.Run([.. args, "--report", PathOf("r.html")]).Lines[0]);
        Assert.Contains("<p class=\"warning\">The data are synthetic", File.ReadAllText(PathOf("r.html")));
        Assert.True(Portopt.RunJson(args).GetProperty("synthetic").GetBoolean());
        Assert.Contains("synthetic", Portopt.Run([.. args, "--format", "csv"]).Succeeds().Error);
    }

    [Theory]
    [InlineData("compare")]
    [InlineData("frontier")]
    [InlineData("diversify")]
    public void TheSameInputGivesTheSamePage(string command)
    {
        string file = Write(Market.Random(2, 3, 40));
        Assert.Equal(
            Portopt.Run(command, file, "--report", PathOf("a.html")).Lines,
            Portopt.Run(command, file, "--report", PathOf("b.html")).Lines
        );
        Assert.Equal(File.ReadAllBytes(PathOf("a.html")), File.ReadAllBytes(PathOf("b.html")));
    }

    public static TheoryData<string, string> AwkwardRuns()
    {
        TheoryData<string, string> runs = [];
        foreach (string command in (string[])["compare --points 3", "frontier --points 3", "diversify --draws 5"])
        {
            foreach (string data in (string[])["losing", "cash", "one asset", "equal means", "wide", "money", "shorts"])
            {
                runs.Add(command, data);
            }
        }

        return runs;
    }

    [Theory]
    [MemberData(nameof(AwkwardRuns))]
    public void AwkwardDataGiveAResultWithAReasonForEveryGap(string command, string data)
    {
        Market usual = Market.Random(3, 4, 100);
        (Market market, string flags) = data switch
        {
            "losing" => (Market.Random(3, 4, 100, j => -0.001 * (4 - j)), "--kind returns"),
            "cash" => (usual.With("Cash", usual.Columns[0].Select(_ => 0.001)), "--kind returns"),
            "one asset" => (Market.Random(3, 1, 100), "--kind returns"),
            "equal means" => (Market.Random(3, 4, 100, _ => 0.002), "--kind returns"),
            "wide" => (Market.Random(3, 9, 4), "--kind returns"),
            "money" => (usual.Map(x => x * 1e6), "--kind pnl"),
            _ => (usual, "--allow-short"),
        };
        object[] args = [.. command.Split(' '), Write(market), .. flags.Split(' ')];
        Portopt table = Portopt.Run([.. args, "--report", PathOf("r.html")]);
        JsonElement result = Portopt.RunJson(args);

        Assert.All(table.Lines, line => Assert.True(line.Length <= 100, line));
        Assert.DoesNotMatch(@"NaN|Infinity|∞|-0\.0+%", table.Output);
        Assert.Contains("<figure>", File.ReadAllText(PathOf("r.html")));
        Assert.True(
            !result.GetRawText().Replace("\"target\": null", "").Contains(": null")
                || result.Strings("notes").Length > 0
        );
        Assert.Equal(data == "losing", result.Strings("notes").Any(note => note.Contains("mean is not above 0")));
    }

    [Theory]
    [InlineData("compare FILE --report FILE", 2, ".html")]
    [InlineData("compare FILE --report PAGE --out PAGE --format json", 2, "same file")]
    [InlineData("measure FILE --report PAGE", 2, "no flag --report")]
    [InlineData("compare FILE --target-return 5%", 3, "attainable range")]
    [InlineData("compare FILE --max-weight 10%", 3, "max-weight")]
    [InlineData("diversify FILE --max-weight 10%", 3, "max-weight")]
    [InlineData("diversify", 2, "No file")]
    [InlineData("diversify FILE --max-bonds 5", 2, "no flag --max-bonds")]
    [InlineData("diversify --risk var bonds", 2, "'--risk' comes before 'bonds'")]
    [InlineData("diversify bonds FILE", 2, "returns.csv")]
    [InlineData("diversify bonds --max-bonds 0", 2, "--max-bonds")]
    [InlineData("diversify bonds --default-probability 1", 2, "--default-probability")]
    [InlineData("diversify bonds --risk cdar", 2, "path through time")]
    public void ARefusalWritesNothing(string line, int code, string words)
    {
        string file = Write(Market.Random(1, 3, 40));
        Portopt.Run(Split(line, ("FILE", file), ("PAGE", PathOf("r.html")))).Fails(code, words);
        Assert.Single(Directory.GetFiles(Folder));
    }

    /// <summary>The portfolios are those of one level: first that of volatility, "MV", then that of "cvar".</summary>
    private static void AssertProfiles(Market market, JsonElement[] portfolios)
    {
        foreach (JsonElement portfolio in portfolios)
        {
            Dictionary<string, double> weights = portfolio.Figures("weights");
            double[] returns = market.Mix(weights);
            double regret = Market.Volatility(returns) - portfolios[0].Number("risk");
            double overlap = weights.Sum(w => Math.Min(w.Value, portfolios[1].Number("weights", w.Key)));
            Assert.Equal(regret, portfolio.Number("regret", "MV"), 1e-12);
            Assert.Equal(1 / weights.Values.Sum(w => w * w), portfolio.Number("effectiveNumber"), 1e-9);
            Assert.Equal(overlap, portfolio.Number("overlap", "cvar"), 1e-9);

            // The scenarios are labelled T1, T2, ...
            double ReturnIn(JsonElement scenario) => returns[int.Parse(scenario.Text("scenario")[1..], null) - 1];
            IEnumerable<double> tail = portfolio.Items("tail").Select(ReturnIn);
            Assert.Equal(returns.Order().Take(5), tail, (a, b) => Math.Abs(a - b) < 1e-12);

            foreach ((string measure, double risk) in portfolio.Figures("measures"))
            {
                Assert.Equal(risk, portfolio.At("riskContributions").Figures(measure).Values.Sum(), 1e-12);
            }
        }
    }
}
