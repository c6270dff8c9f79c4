using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Awkward data, as a user of the command line meets them.</summary>
public class HardCaseTests : FileTests
{
    private const string Convex = "volatility,es,fh";

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EqualMeansGiveOnePoint(int seed)
    {
        JsonElement result = Portopt.RunJson("frontier", Write(Market.Random(seed, mean: _ => 0.003)));
        Assert.Equal([1, 1, 1, 1], result.Items("frontiers").Select(frontier => frontier.Items("points").Length));
        Assert.Single(result.Strings("notes"), note => note.Contains("one point"));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AssetsTiedAtTheTopAreMixed(int seed)
    {
        Market market = Market.Random(seed, mean: j => j >= 3 ? 0.01 : 0.002);
        JsonElement top = Portopt
            .RunJson($"frontier {Write(market)} --risk volatility --points 3")
            .Items("frontiers")[0]
            .Items("points")[^1];
        double a = Market.Covariance(market.Columns[3], market.Columns[3]);
        double b = Market.Covariance(market.Columns[4], market.Columns[4]);
        double c = Market.Covariance(market.Columns[3], market.Columns[4]);
        Assert.Equal((b - c) / (a + b - (2 * c)), top.Number("weights", "A4"), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TwinsAndCashAreSolvedWithANotice(int seed)
    {
        Market market = Market.Random(seed);
        Market extended = market.With("Twin", market.Columns[1]).With("Cash", market.Columns[0].Select(_ => 0.0005));
        Portopt run = Portopt.Run($"optimize {Write(extended)} --format json");
        Assert.Equal(4, run.Json.Items("portfolios").Length);
        Assert.Equal(1, run.Json.Items("portfolios")[0].Number("weights", "Cash"), 1e-7);
        Assert.Contains("correlated assets: 'A2', 'Twin'", run.Error);
        Assert.Contains("like cash: 'Cash'", run.Error);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void MoreAssetsThanScenariosAreSolvedOrExplained(int seed)
    {
        string file = Write(Market.Random(seed, assets: 14, rows: 9));
        Assert.Equal(4, Portopt.RunJson("optimize", file).Items("portfolios").Length);
        Assert.Contains(
            "riskless mix exists in the sample",
            Portopt.Run("optimize", file, "--risk", "volatility", "--allow-short").Error
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void OneAssetInTwoScenariosHasItsDefinedRisk(int seed)
    {
        Market market = Market.Random(seed, assets: 1, rows: 2, mean: _ => 0.0001);
        Portopt run = Portopt.Run($"optimize {Write(market)} --kind returns --format json");
        Dictionary<string, double> measures = run.Json.Items("portfolios")[0].Figures("measures");
        double loss = -market.Columns[0].Min();
        double gain = market.Columns[0].Max();

        Assert.Equal([(gain + loss) / Math.Sqrt(2), loss, gain * loss / (gain - loss), loss], measures.Values, (a, b) =>
            Math.Abs(a - b) <= 1e-9 * a
        );
        Assert.Contains("fewer than five scenarios", run.Error);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void BothEnginesAgreeOnRoundedReturns(int seed)
    {
        string file = Write(Market.Random(seed).Map(x => Math.Abs(x) < 0.02 ? 0 : Math.Round(x, 2)));
        JsonElement With(string engine) =>
            Portopt.RunJson($"optimize {file} --kind returns --risk es --engine {engine}").Items("portfolios")[0];
        JsonElement tuned = With("simplex");
        JsonElement reference = With("ortools");
        Assert.Equal(("simplex", "ortools"), (tuned.Text("engine"), reference.Text("engine")));
        Close.To(reference.Number("risk"), tuned.Number("risk"), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ScaleLeavesTheWeights(int seed)
    {
        double[] Weights(double scale)
        {
            string file = Write(Market.Random(seed).Map(x => x * scale));
            return AllWeights(Portopt.RunJson($"optimize {file} --kind pnl --risk {Convex}"));
        }

        Assert.All([1e-4, 1e4], scale => Assert.Equal(Weights(1), Weights(scale), (a, b) => Math.Abs(a - b) < 1e-6));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void LimitsThatJustHoldAreSolved(int seed)
    {
        string file = Write(Market.Random(seed));
        string redundant = Write("rules.txt", "A1 + A2 + A3 + A4 + A5 = 1\nA1 >= 0.2\nA1 <= 0.2");
        object[][] limits =
        [
            ["--max-weight", "20%"],
            ["--min-weight", 0.2, "--max-weight", 0.2],
            ["--min-weight", 0.2, "--constraints", redundant],
        ];
        foreach (object[] flags in limits)
        {
            double[] weights = AllWeights(Portopt.RunJson($"optimize {file} {flags}"));
            Assert.Equal(Enumerable.Repeat(0.2, 20), weights, (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void LimitsThatClashAreNamed(int seed)
    {
        string file = Write(Market.Random(seed, assets: 4 + seed));
        Portopt.Run("frontier", file, "--max-weight", 0.99 / (4 + seed)).Fails(3, "max-weight");

        string rules = Write(
            "rules.txt",
            $"group G = A1, A{1 + seed}\nA1 <= 0.9\nG <= 30%\nA3 + A4 <= 0.95\nA{1 + seed} + A1 >= 0.4"
        );
        Portopt run = Portopt.Run("optimize", file, "--constraints", rules);
        run.Fails(3, $"G <= 30% ({rules}, line 3)", "line 5");
        Assert.DoesNotMatch("line [24]", run.Error);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheHighestMeanIsTheLastTarget(int seed)
    {
        string file = Write(Market.Random(seed));
        JsonElement[] portfolios = Portopt.RunJson($"optimize {file} --target-return 1%").Items("portfolios");
        Assert.Equal([1, 1, 1, 1], portfolios.Select(each => Math.Round(each.Number("weights", "A5"), 9)));
        Portopt.Run("optimize", file, "--target-return", "1.01%").Fails(3, "from 0.002 to 0.01");
        Portopt.Run("frontier", file, "--targets", "0.5%,1.01%").Fails(3, "from 0.002 to 0.01");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NegativeMeansLeaveOutFosterHartAlone(int seed)
    {
        string file = Write(Market.Random(seed, mean: j => -0.001 * (5 - j)));
        JsonElement result = Portopt.RunJson("frontier", file, "--points", 2);
        Assert.Equal(
            ["volatility", "es", "var"],
            result.Items("frontiers").Select(frontier => frontier.Text("objective"))
        );
        Assert.Single(result.Strings("notes"), note =>
            note.StartsWith("No answer for fh.", StringComparison.Ordinal) && note.Contains("mean")
        );
        Assert.Contains("No answer for Foster-Hart", Portopt.Run("optimize", file).Succeeds().Output);
        Portopt.Run("optimize", file, "--risk", "fh").Fails(3, "mean");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AMixThatNeverLosesIsPointedOut(int seed)
    {
        Market market = Market.Random(seed);
        string file = Write(market.With("Hedge", market.Columns[0].Select(x => 0.004 - x)));
        Portopt run = Portopt.Run($"optimize {file} --risk fh,es --format json");
        Assert.Equal(0, run.Json.Items("portfolios")[0].Number("risk"));
        Assert.True(run.Json.Items("portfolios")[1].Number("risk") <= -0.002 + 1e-12);
        Assert.Contains("never loses", run.Error);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnArbitrageNamesTheFlagsThatBoundIt(int seed)
    {
        Market market = Market.Random(seed);
        string file = Write(market.With("Better", market.Columns[0].Select(x => x + 0.001)));
        Portopt.Run($"optimize {file} --risk es --allow-short").Fails(3, "unbounded", "--min-weight", "--max-weight");
        JsonElement bounded = Portopt.RunJson($"optimize {file} --risk es --allow-short --min-weight -1");
        Assert.Equal(-1, bounded.Items("portfolios")[0].Number("weights", "A1"), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ForecastsAreJoinedByName(int seed)
    {
        Market market = Market.Random(seed);
        string file = Write(market);
        string means = Write("means.csv", market.MeansCsv(market.Shuffled(seed)));
        string covariance = Write("cov.csv", market.CovarianceCsv(market.Shuffled(seed + 9)));
        Dictionary<string, double> Weights(params object[] input) =>
            Portopt.RunJson(["optimize", .. input, "--target-return", 0.007]).Items("portfolios")[0].Figures("weights");

        Dictionary<string, double> expected = Weights(file, "--risk", "volatility");
        Assert.All(Weights("--means", means, "--covariance", covariance), weight =>
            Assert.Equal(expected[weight.Key], weight.Value, 1e-9)
        );
        Assert.All(
            Weights(Write(Market.Random(99), "other.csv"), "--means", means, "--covariance", covariance),
            weight => Assert.Equal(expected[weight.Key], weight.Value, 1e-9)
        );
        Portopt
            .Run($"optimize {file} --means {Write("typo.csv", File.ReadAllText(means).Replace("A3", "AA3"))}")
            .Fails(2, "typo.csv", "Did you mean 'A3'");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void WeightsAreJoinedByName(int seed)
    {
        Market market = Market.Random(seed);
        string file = Write(market);
        JsonElement row = Portopt
            .RunJson("measure", file, "--weights", Write("w.csv", "asset,weight\nA4,0.75\nA1,0.25\n"))
            .Items("rows")
            .Single();
        Assert.Equal(
            Market.Volatility(market.Mix(new() { ["A1"] = 0.25, ["A4"] = 0.75 })),
            row.Number("measures", "volatility"),
            1e-12
        );
        Portopt
            .Run("measure", file, "--weights", Write("w.csv", "asset,weight\nA4,0.75\nAA1,0.25\n"))
            .Fails(2, "Did you mean 'A1'");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ACovarianceIsMendedOnlyForRounding(int seed)
    {
        Market market = Market.Random(seed);
        int[] order = market.Shuffled(seed);
        string means = Write("means.csv", market.MeansCsv(order));
        Portopt With(Func<int, int, double, double> change)
        {
            string covariance = Write("cov.csv", market.CovarianceCsv(order, change));
            return Portopt.Run($"optimize --means {means} --covariance {covariance}");
        }

        Assert.Contains("symmetric", With((i, j, c) => i < j ? c * (1 + 1e-7) : c).Succeeds().Error);
        With((i, j, c) => i < j ? c * 1.5 : c).Fails(2, "symmetric");
        With((i, j, c) => i == j ? c : -c - 3e-4).Fails(2);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void OrderAndExtraMeasuresChangeNothing(int seed)
    {
        Market market = Market.Random(seed);
        int[] order = market.Shuffled(seed);
        var shuffled = new Market(
            [.. order.Select(j => market.Names[j])],
            [.. order.Select(j => market.Columns[j].Reverse().ToArray())]
        );
        JsonElement[] Solve(Market data, string risk) =>
            Portopt.RunJson("optimize", Write(data), "--risk", risk).Items("portfolios");

        Assert.All(Solve(market, Convex).Zip(Solve(shuffled, Convex)), pair =>
            Close.To(pair.First.Number("risk"), pair.Second.Number("risk"), 1e-7)
        );
        Assert.Equal(Solve(market, "var")[0].Figures("weights"), Solve(market, "es:0.1,fh,var")[2].Figures("weights"));
    }

    private static double[] AllWeights(JsonElement result) =>
        [.. result.Items("portfolios").SelectMany(portfolio => portfolio.Figures("weights").Values)];
}
