using System.Text.Json;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

public class BacktestTests : FileTests
{
    [Fact]
    public void TheJsonKeepsItsContractAndItsBytes()
    {
        Market market = Market.Random(1);
        object[] line = Words($"backtest {Write(market)} --window 60 --step 7 --risk mv,es:0.1 --format json");
        JsonElement result = Portopt.Run(line).Json;
        Assert.Equal(["mv", "es:0.1"], result.Items("strategies").Select(each => each.Text("objective")));
        Assert.Equal(
            ["equal-weights", "inverse-volatility"],
            result.Items("yardsticks").Select(each => each.Text("objective"))
        );
        Assert.Equal(6, result.Items("differences").Length);
        foreach (JsonElement strategy in result.Items("strategies"))
        {
            double[] returns = Returns(strategy);
            Assert.Equal(40, returns.Length);
            Assert.Equal([60, 67, 74, 81, 88, 95], strategy.Items("rebalances").Select(each => each.Number("row")));
            Assert.All(strategy.Items("rebalances"), each => Assert.Equal(market.Names, each.Figures("weights").Keys));
            foreach (JsonElement rebalance in strategy.Items("rebalances"))
            {
                int row = (int)rebalance.Number("row");
                Close.To(market.Mix(rebalance.Figures("weights"))[row], returns[row - 60], 0, 1e-14);
            }

            Close.To(-returns.Order().Take(4).Average(), strategy.Number("measures", "es:0.1"), 1e-12);
        }

        Assert.Equal(Portopt.Run(line).Output, Portopt.Run(line).Output);
        string[] csv = Portopt.Run([.. line[..^1], "csv"]).Lines;
        Assert.Equal("period,mv,es:0.1,equal-weights,inverse-volatility", csv[0]);
        Assert.StartsWith(Invariant($"T100,{Returns(result.Items("strategies")[0])[^1]},"), csv[40]);
        Assert.Contains("Is the difference more than noise?", Portopt.Run(line[..^2]).Lines);
    }

    [Theory]
    [InlineData("--risk es --max-weight 0.3 --target-return 0.005")]
    [InlineData("--risk volatility --shrink-covariance --shrink-means --max-ratio")]
    [InlineData("--risk mad --half-life 30 --max-assets 2")]
    [InlineData("--risk volatility --benchmark A3 --allow-short --max-leverage 1.2")]
    [InlineData("--risk volatility --means MEANS --covariance COVARIANCE --risk-aversion 0.5")]
    [InlineData("--risk es --current HELD --max-turnover 0.3 --cost 0.001 --risk-aversion 0.2")]
    public void AWindowGetsTheWeightsThatOptimizeGivesIt(string flags)
    {
        Market market = Market.Random(2);
        object[] words = Split(
            flags,
            ("MEANS", Write("means.csv", market.MeansCsv(market.Shuffled(1)))),
            ("COVARIANCE", Write("covariance.csv", market.CovarianceCsv(market.Shuffled(2)))),
            ("HELD", Write("held.csv", "asset,weight\nA4,0.5\nA5,0.5\n"))
        );
        Market window = market with { Columns = [.. market.Columns.Select(column => column[..80])] };
        JsonElement walk = Portopt.RunJson($"backtest {Write(market)} --window 80 --step 10 {words}");
        JsonElement first = walk.Items("strategies")[0].Items("rebalances")[0];
        JsonElement alone = Portopt.RunJson($"optimize {Write(window)} {words}").Items("portfolios")[0];
        Assert.Equal(alone.Figures("weights").Keys, first.Figures("weights").Keys);
        Assert.All(alone.Figures("weights"), weight =>
            Close.To(weight.Value, first.Number("weights", weight.Key), 0, 1e-9)
        );
        Close.To(alone.Number("risk"), first.Figures("predicted").Values.Single(), 1e-9);
    }

    [Fact]
    public void AssetsComeAndGoWithTheirPricesAndWithoutHindsight()
    {
        Market market = Market.Random(3, assets: 3);
        double Price(int j, int t) => market.Columns[j].Take(t).Aggregate(100.0, (price, x) => price * (1 + x));
        JsonElement Run(Func<int, int, bool> lacks)
        {
            string Cell(int j, int t) => lacks(j, t) ? "" : Invariant($"{Price(j, t)}");
            string Row(int t) =>
                Invariant($"{new DateOnly(2020, 1, 3).AddDays(7 * t):O},{Cell(0, t)},{Cell(1, t)},{Cell(2, t)}\n");
            string file = Write("prices.csv", "Date,A1,A2,A3\n" + string.Concat(Enumerable.Range(0, 101).Select(Row)));
            return Portopt.RunJson($"backtest {file} --window 40 --step 10 --risk volatility");
        }

        // For each rebalance of equal weights, a 1 for each asset that is held and a 0 for the others.
        static string Digits(JsonElement rebalance) =>
            string.Concat(rebalance.Figures("weights").Values.Select(weight => weight > 0 ? 1 : 0));
        static string[] Held(JsonElement result) =>
            [.. result.Items("yardsticks")[0].Items("rebalances").Select(Digits)];

        JsonElement ended = Run((j, t) => (j == 0 && t == 43) || (j == 1 && t < 30) || (j == 2 && t > 79));
        Assert.Equal(["101", "101", "101", "111", "111", "111"], Held(ended));
        Assert.Equal(["101", "101", "101", "101", "111", "111"], Held(Run((j, t) => j == 1 && t < 31)));
        Close.To(
            ((Price(0, 50) / Price(0, 40)) + (Price(2, 50) / Price(2, 40))) / 2,
            Returns(ended.Items("yardsticks")[0])[..10].Aggregate(1.0, (level, x) => level * (1 + x)),
            1e-12
        );
        Assert.DoesNotContain(ended.Strings("notes"), note =>
            note.Contains("does not move") || note.Contains("Left out")
        );

        // Whether a price comes back later is not known at the rebalance.
        Assert.Equal(
            Held(ended)[..5],
            Held(Run((j, t) => (j == 0 && t == 43) || (j == 1 && t < 30) || (j == 2 && t == 80)))[..5]
        );
    }

    [Fact]
    public void WindowsWithoutAnAnswerAreCountedAndShown()
    {
        string file = Write(Market.Random(4, mean: _ => -0.03));
        JsonElement strategy = Portopt.RunJson($"backtest {file} --window 60 --step 20 --risk fh").Items("strategies")[
            0
        ];
        Assert.Equal(new double[40], Returns(strategy));
        Assert.All(strategy.Items("rebalances"), each => Assert.Equal("kept", each.Text("status")));
        Portopt table = Portopt.Run($"backtest {file} --window 60 --step 20 --risk fh --report {PathOf("page.html")}");
        Assert.Contains("2 of 2", table.Succeeds().Output);
        Portopt.Run($"backtest {file} --risk es --max-weight 0.1").Fails(3, "No window has an answer");
    }

    [Theory]
    [InlineData("backtest FILE --window 100", "at least 101 returns")]
    [InlineData("backtest FILE --step 0", "--step")]
    [InlineData("backtest FILE --kind pnl", "compounds returns")]
    [InlineData("backtest FILE --risk tce", "TCE")]
    [InlineData("backtest FILE --risk es --block 40", "1 to 12")]
    [InlineData("backtest FILE --benchmark A9", "--benchmark")]
    [InlineData("forecast FILE", "at least 251 returns")]
    [InlineData("forecast FILE --alpha 0.99", "--alpha")]
    [InlineData("forecast FILE --window 50 --decay 1", "between 0 and 1")]
    [InlineData("forecast FILE --max-weight 0.5", "Add --backtest")]
    [InlineData("forecast FILE --backtest --risk es --window 50", "51 returns out of sample")]
    public void BadUsageIsRefused(string line, string words) =>
        Portopt.Run(Split(line, ("FILE", Write(Market.Random(1))))).Fails(2, words);

    [Fact]
    public void ScenariosWithProbabilitiesAreNoHistory()
    {
        string file = Write(Market.Random(1).With("probability", Enumerable.Repeat(0.01, 100)));
        Portopt.Run("backtest", file).Fails(2, "no order in time");
        Portopt.Run("forecast", file, "--window", 20).Fails(2, "no order in time");
    }

    [Fact]
    public void ForecastsAreCheckedForAPortfolioOrAStrategy()
    {
        static int Exceptions(double[] x) =>
            Enumerable.Range(40, x.Length - 40).Count(t => x[t] < x[(t - 40)..t].Order().ElementAt(2));
        Market market = Market.Random(5, rows: 300);
        string file = Write(market);
        string weights = Write("w.csv", "asset,weight\nA2,0.25\nA1,0.75\n");
        object[] line = Words($"forecast {file} --window 40 --alpha 5% --weights {weights}");
        JsonElement[] rows = Portopt.RunJson(line).Items("rows");
        Assert.Equal(["historical", "normal", "exponential"], rows.Select(row => row.Text("method")));
        Assert.Equal(Exceptions(market.Mix(new() { ["A1"] = 0.75, ["A2"] = 0.25 })), rows[0].Number("exceptions"));
        Assert.Equal(1 + (3 * 260), Portopt.Run([.. line, "--format", "csv"]).Lines.Length);
        Assert.Contains("Exceptions to VaR 5%", Portopt.Run(line).Lines);

        JsonElement strategy = Portopt
            .RunJson($"{line[..^2]} --backtest --risk es --fit-window 60 --step 20")
            .Items("rows")[0];
        double[] returns = Returns(
            Portopt.RunJson($"backtest {file} --risk es --window 60 --step 20").Items("strategies")[0]
        );
        Assert.Equal(
            ("es", 200.0, Exceptions(returns)),
            (strategy.Text("name"), strategy.Number("forecasts"), strategy.Number("exceptions"))
        );
    }

    private static double[] Returns(JsonElement strategy) =>
        [.. strategy.Items("returns").Select(each => each.GetDouble())];
}
