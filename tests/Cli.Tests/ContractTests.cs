using System.Globalization;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class ContractTests : FileTests
{
    [Theory]
    [MemberData(nameof(Seeds))]
    public void EveryFigureOfAPortfolioFollowsFromItsWeights(int seed)
    {
        Market market = Market.Random(seed);
        JsonElement result = Portopt.RunJson($"optimize {Write(market)} --risk MV,cvar:5%,fh,var --target-return 0.6%");

        Assert.Equal(1, result.Number("schema"));
        Assert.Equal(100, result.Number("scenarios"));
        Assert.Equal(market.Names, result.Strings("assets"));
        Assert.Equal(["MV", "cvar:5%", "fh", "var"], result.Items("portfolios").Select(each => each.Text("objective")));
        foreach (JsonElement portfolio in result.Items("portfolios"))
        {
            Dictionary<string, double> weights = portfolio.Figures("weights");
            Dictionary<string, double> measures = portfolio.Figures("measures");
            double[] returns = [.. market.Mix(weights).Order()];
            Assert.Equal(market.Names, weights.Keys);
            Assert.Equal(1, weights.Values.Sum(), 1e-9);
            Assert.Equal(returns.Average(), portfolio.Number("mean"), 1e-12);
            Assert.True(portfolio.Number("mean") >= 0.006 - 1e-10);
            Assert.Equal(0.006, portfolio.Number("target"));
            Assert.Equal(Market.Volatility(returns), measures["MV"], 1e-12);
            Assert.Equal(-returns[..5].Average(), measures["cvar:5%"], 1e-12);
            Assert.Equal(-returns[5], measures["var"], 1e-12);
            Assert.Equal(0, returns.Average(x => Math.Log(1 + (x / measures["fh"]))), 1e-6);
            Assert.Equal(measures[portfolio.Text("objective")], portfolio.Number("risk"), 1e-12);
            bool isSearched = portfolio.Text("objective") == "var";
            double gap = 1 - (portfolio.Number("lowerBound") / portfolio.Number("risk"));
            Assert.Equal(isSearched, gap > 1e-7);
            Assert.True(gap >= 0);
            Assert.Equal(isSearched ? "feasible" : "optimal", portfolio.Text("status"));
        }
    }

    [Fact]
    public void TheDefaultIsFourFrontiersOfFiftyPoints()
    {
        JsonElement[] frontiers = Portopt.RunJson("frontier", Write(Market.Random(1, 3, 40))).Items("frontiers");
        Assert.Equal(["volatility", "es", "fh", "var"], frontiers.Select(each => each.Text("objective")));
        Assert.All(frontiers, frontier => Assert.Equal(50, frontier.Items("points").Length));
        Assert.All(frontiers, frontier => Assert.Equal(0.006, frontier.Items("points")[^1].Number("mean"), 1e-10));
    }

    [Fact]
    public void TargetsAreFloorsAndARangeIsHeldExactly()
    {
        string file = Write(Market.Random(2));
        double[] Means(params object[] flags)
        {
            JsonElement frontier = Portopt.RunJson($"frontier {file} --risk es {flags}").Items("frontiers")[0];
            return [.. frontier.Items("points").Select(point => point.Number("mean"))];
        }

        Assert.Equal(
            [-0.01, 0.005, 0.02],
            Means("--return-range", "-0.01:2%", "--points", 3, "--allow-short"),
            (a, b) => Math.Abs(a - b) < 1e-10
        );
        Assert.Equal([Means("--points", 1)[0], 0.009], Means("--targets", "-1%,0.009"), (a, b) =>
            Math.Abs(a - b) < 1e-10
        );
    }

    [Theory]
    [InlineData("--min-weight -0.1", -0.1, 1)]
    [InlineData("--allow-short --min-weight -10%", -0.1, 1.4)]
    [InlineData("--allow-short --max-weight 0.5", -1, 0.5)]
    public void ExplicitLimitsHoldWithOrWithoutShorts(string flags, double least, double most)
    {
        JsonElement top = Portopt
            .RunJson(["frontier", Write(Market.Random(3)), "--risk", "volatility", "--points", 2, .. flags.Split(' ')])
            .Items("frontiers")[0]
            .Items("points")[1];
        Assert.Equal(least, top.Figures("weights").Values.Min(), 1e-9);
        Assert.Equal(most, top.Figures("weights").Values.Max(), 1e-9);
    }

    [Fact]
    public void CornersSpanTheVolatilityFrontier()
    {
        string file = Write(Market.Random(4));
        JsonElement[] corners = Portopt
            .RunJson($"frontier {file} --corners")
            .Items("frontiers")
            .Single()
            .Items("points");
        double between = (corners[1].Number("mean") + corners[2].Number("mean")) / 2;
        JsonElement middle = Portopt
            .RunJson($"optimize {file} --risk volatility --target-return {between}")
            .Items("portfolios")[0];
        foreach ((string asset, double weight) in middle.Figures("weights"))
        {
            Assert.Equal((corners[1].Number("weights", asset) + corners[2].Number("weights", asset)) / 2, weight, 1e-9);
        }
    }

    [Theory]
    [InlineData("--exact")]
    [InlineData("--time-limit=600")]
    public void AProofMakesTheSearchOptimal(string flag)
    {
        JsonElement portfolio = Portopt
            .RunJson($"optimize {flag} {Write(Market.Random(5, 3, 40))} --risk var")
            .Items("portfolios")[0];
        Assert.Equal(("optimal", "milp"), (portfolio.Text("status"), portfolio.Text("engine")));
    }

    [Fact]
    public void TheLowerQuantileTakesOneScenarioMore()
    {
        Market market = Market.Random(6, assets: 1);
        double Var(string quantile) =>
            Portopt
                .RunJson($"optimize {Write(market)} --risk var --quantile {quantile}")
                .Items("portfolios")[0]
                .Number("risk");
        Assert.Equal(-market.Columns[0].Order().ElementAt(5), Var("upper"), 1e-15);
        Assert.Equal(-market.Columns[0].Order().ElementAt(4), Var("lower"), 1e-15);
    }

    [Fact]
    public void AnInfiniteValueIsNullWithItsReason()
    {
        JsonElement result = Portopt.RunJson(
            $"optimize {Write(Market.Random(7, mean: j => -0.001 * (j + 1)))} --risk es,fh"
        );
        JsonElement portfolio = result.Items("portfolios").Single();
        Assert.Equal(JsonValueKind.Null, portfolio.GetProperty("measures").GetProperty("fh").ValueKind);
        Assert.Contains(portfolio.Strings("notes"), note => note.Contains("mean is not above 0"));
        Assert.Contains(result.Strings("notes"), note => note.Contains("mean is not above 0"));
    }

    [Theory]
    [InlineData("table")]
    [InlineData("csv")]
    [InlineData("json")]
    public void TheSameInputGivesTheSameBytesInAnyLocale(string format)
    {
        object[] args = ["frontier", Write(Market.Random(8, 4, 60)), "--points", 3, "--format", format];
        Portopt first = Portopt.Run(args).Succeeds();
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" },
        };
        Assert.Equal(first, Portopt.Run(args));
    }

    [Fact]
    public void NotesAreToldOnceAndKeptOutOfTheResult()
    {
        Portopt run = Portopt.Run($"frontier {Write(Market.Random(9, 3, 30))} --points 4 --format json");
        const string Prefix = "note: ";
        string[] notes = [.. run.Error.Split('\n').Where(line => line.StartsWith(Prefix, StringComparison.Ordinal))];
        string[] told = [.. notes.Select(line => line[Prefix.Length..])];
        Assert.Equal(told, run.Json.Strings("notes"));
        Assert.Single(told, note => note.Contains("so ES 5% rests"));
        Assert.Single(told, note => note.Contains("not proven optimal"));
    }

    [Theory]
    [InlineData("hangseng")]
    [InlineData("ftse")]
    public void ForecastsAloneGiveThePublishedFrontier(string market)
    {
        string FileOf(string table) => Repository.Shared($"data/orlib-{market}-{table}.csv");
        static double[] MeanAndVariance(string line) =>
            Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        IEnumerable<string> tenPoints = File.ReadLines(FileOf("frontier")).Skip(1).Where((_, i) => i % 200 == 100);
        double[][] published = [.. tenPoints.Select(MeanAndVariance)];
        string targets = string.Join(',', published.Select(row => row[0].ToString("R", CultureInfo.InvariantCulture)));
        JsonElement frontier = Portopt
            .RunJson($"frontier --means {FileOf("means")} --covariance {FileOf("covariance")} --targets {targets}")
            .Items("frontiers")
            .Single();
        Assert.Equal(10, frontier.Items("points").Length);
        Assert.All(frontier.Items("points").Zip(published), pair =>
            Close.To(pair.Second[1], Math.Pow(pair.First.Number("risk"), 2), 1e-5)
        );
    }
}
