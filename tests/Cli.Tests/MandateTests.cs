using System.Text.Json;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

public class MandateTests : FileTests
{
    private const string Now = "asset,weight\nA5,0.5\nA1,0.2\nA4,0.3\n";

    private static readonly Dictionary<string, double> Current = new()
    {
        ["A5"] = 0.5,
        ["A1"] = 0.2,
        ["A4"] = 0.3,
    };

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("compare")]
    public void TurnoverIsCappedAndItsCostComesOffTheMean(string command)
    {
        var market = Market.Random(1);
        object[] flags = Words($"--current {Write("now.csv", Now)} --max-turnover 30% --cost 0.002");
        JsonElement[] portfolios = Solve(command, market, flags);
        Assert.Equal(0.3, portfolios.Max(portfolio => portfolio.Number("turnover")), 1e-8);
        Assert.All(portfolios, portfolio =>
        {
            Dictionary<string, double> weights = portfolio.Figures("weights");
            Dictionary<string, double> changes = portfolio
                .Items("trades")
                .ToDictionary(trade => trade.Text("asset"), trade => trade.Number("change"));
            foreach ((string asset, double weight) in weights)
            {
                Assert.Equal(weight, Current.GetValueOrDefault(asset) + changes.GetValueOrDefault(asset), 1e-12);
            }

            double turnover = changes.Values.Sum(Math.Abs);
            Assert.Equal(turnover, portfolio.Number("turnover"), 1e-11);
            Assert.Equal(0.002 * turnover, portfolio.Number("cost"), 1e-14);
            Assert.Equal(market.Mix(weights).Average() - (0.002 * turnover), portfolio.Number("mean"), 1e-13);
        });
    }

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("compare")]
    public void HoldingsAreFewAndNoneIsSmall(string command) =>
        Assert.All(
            Solve(command, Market.Random(2), "--max-assets", 3, "--min-holding", "30%", "--max-weight", 0.65),
            portfolio =>
            {
                double[] held = [.. portfolio.Figures("weights").Values.Where(weight => weight != 0)];
                Assert.InRange(held.Length, 2, 3);
                Assert.All(held, weight => Assert.InRange(weight, 0.3 - 1e-9, 0.65 + 1e-9));
            }
        );

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("compare")]
    public void EveryRiskLimitHolds(string command)
    {
        var market = Market.Random(3);
        double[] calm = market.Mix(Solve("optimize", market, "--risk", "es:0.1")[0].Figures("weights"));
        static double Shortfall(double[] x) => -x.Order().Take(10).Average();
        double tail = 1.001 * Shortfall(calm);
        double spread = 1.2 * Market.Volatility(calm);
        object[] limits =
        [
            "--limit",
            Invariant($"es:10%<={tail}"),
            "--limit",
            Invariant($"volatility <= {100 * spread}%"),
        ];
        double[][] mixes = [.. Solve(command, market, limits).Select(each => market.Mix(each.Figures("weights")))];
        Close.To(tail, mixes.Max(Shortfall), 1e-6);
        Assert.True(mixes.Max(Market.Volatility) <= spread);
    }

    [Theory]
    [InlineData("frontier")]
    [InlineData("compare")]
    public void LeverageEndsTheFrontier(string command)
    {
        JsonElement[] portfolios = Solve(command, Market.Random(4), "--allow-short", "--max-leverage", 1.6);
        Assert.Equal(1.6, portfolios.Max(portfolio => portfolio.Figures("weights").Values.Sum(Math.Abs)), 1e-8);
        Assert.Equal((1.3 * 0.01) - (0.3 * 0.002), portfolios.Max(portfolio => portfolio.Number("mean")), 1e-9);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--max-assets 2 --min-holding 0.4 --max-weight 0.6")]
    [InlineData("--limit worst<=0.07")]
    [InlineData("--allow-short --max-leverage 1.4 --current NOW --max-turnover 0.8 --cost 0.001")]
    [InlineData("--benchmark A1 --half-life 30 --shrink-means")]
    public void EveryObjectiveIsComparedUnderAMandate(string flags)
    {
        const string Objectives =
            "volatility,es,fh,expectile,semideviation,mad,worst,"
            + "aumann-serrano,entropic:5,entropic-var,cdar,max-drawdown,spectral:10";
        string file = Write(Market.Random(1, rows: 60));
        object[] mandate = Split(flags, ("NOW", Write("now.csv", Now)));
        JsonElement result = Portopt.RunJson(
            $"compare {file} --risk {Objectives} --points 3 --report {PathOf("page.html")} {mandate}"
        );
        Assert.Equal(Objectives.Split(','), result.Items("frontiers").Select(frontier => frontier.Text("objective")));
        Assert.All(result.GetProperty("commonMean").Items("portfolios"), best =>
            Assert.InRange(best.Number("regret", best.Text("objective")), 0, 1e-6 * Math.Abs(best.Number("risk")))
        );
    }

    [Fact]
    public void AnExactChoiceOfOneHoldingIsTheCalmestAsset()
    {
        var market = Market.Random(1);
        Portopt run = Portopt.Run($"optimize {Write(market)} --max-assets 1 --exact --format json");
        Assert.Contains("var is left out", run.Error);
        Assert.All(run.Json.Items("portfolios"), portfolio => Assert.Equal("optimal", portfolio.Text("status")));
        Close.To(market.Columns.Min(Market.Volatility), run.Json.Items("portfolios")[0].Number("risk"), 1e-9);
    }

    [Fact]
    public void TheCostOfABindingLimitIsTheSlopeOfTheRisk()
    {
        string now = Write("now.csv", Now);
        JsonElement At(double most) =>
            Solve("optimize", Market.Random(1), Words($"--risk volatility --current {now} --max-turnover {most}"))[0];
        JsonElement limit = At(0.2).Items("binding").Single(each => each.Text("constraint") == "max-turnover 0.2");
        Close.To((At(0.1999).Number("risk") - At(0.2001).Number("risk")) / 0.0002, limit.Number("cost"), 1e-4);
    }

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("compare")]
    public void SharesCostsAndCashAddUpToTheCapital(string command)
    {
        static double[] PricesOf(double[] returns) =>
            [.. returns.Select((_, s) => 40 * returns[..s].Aggregate(1.0, (price, x) => price * (1 + x)))];
        var market = Market.Random(1);
        Market prices = market with { Columns = [.. market.Columns.Select(PricesOf)] };
        double Last(string asset) => prices.Columns[Array.IndexOf(prices.Names, asset)][^1];
        double ValueOf(JsonElement position) => position.At("shares").GetInt64() * Last(position.Text("asset"));
        object[] flags = ["--current", Write("now.csv", Now), "--cost", "0.1%", "--capital", 50_000];
        Assert.All(Solve(command, prices, flags), portfolio =>
        {
            JsonElement allocation = portfolio.At("allocation");
            var values = allocation.Items("positions").ToDictionary(position => position.Text("asset"), ValueOf);
            double Held(string asset) => values.GetValueOrDefault(asset);
            double traded = prices.Names.Sum(asset =>
                Math.Abs(Held(asset) - (50_000 * Current.GetValueOrDefault(asset)))
            );
            double distance = portfolio
                .Figures("weights")
                .Sum(each => Math.Abs(each.Value - (Held(each.Key) / 50_000)));
            Assert.Equal(50_000 - values.Values.Sum() - (0.001 * traded), allocation.Number("cash"), 1e-7);
            Assert.InRange(allocation.Number("cash"), 0, prices.Names.Sum(Last));
            Assert.Equal(distance, allocation.Number("distance"), 1e-12);
        });

        object[] call = [command, Write(prices), "--risk", "es", "--max-weight", 0.3, .. flags];
        string text = Portopt.Run(call).Succeeds().Output;
        Assert.All(["Turnover", "Trades", "Cash left", "Shares to trade", "max-weight 0.3"], words =>
            Assert.Contains(words, text)
        );
        string[] csv = Portopt.Run([.. call, "--format", "csv"]).Lines;
        Assert.Contains(",A5,turnover,cost,trade:A1,", csv[0]);
        Assert.Contains(",cash,shares:A1,", csv[0]);
        Assert.Equal(csv[0].Split(',').Length, csv[^1].Split(',').Length);
    }

    [Fact]
    public void TheReportRecordsTheMandate()
    {
        string file = Write(Market.Random(1));
        object[] mandate = Words($"--limit es<=0.2 --limit mad<=0.1 --max-assets 4 --half-life 50");
        Portopt.Run($"frontier {file} --points 2 {mandate} --report {PathOf("page.html")}").Succeeds();
        string page = System.Net.WebUtility.HtmlDecode(File.ReadAllText(PathOf("page.html")));
        Assert.All(
            [
                "--limit 'es<=0.2' --limit 'mad<=0.1'",
                "es:0.05 <= 0.2",
                "Largest number of holdings",
                "half-life of 50 rows",
            ],
            words => Assert.Contains(words, page)
        );
    }

    [Fact]
    public void DiversifyDrawsItsLineWithinTheLimits()
    {
        string[] call = ["diversify", Write(Market.Random(1)), "--risk", "volatility", "--draws", "2"];
        Assert.NotEqual(
            Portopt.Run(call).Succeeds().Output,
            Portopt.Run([.. call, "--limit", "volatility<=0.025"]).Succeeds().Output
        );
    }

    [Theory]
    [InlineData("--max-risk 0.1 --max-ratio", "--max-risk and --max-ratio")]
    [InlineData("--target-return 0.004 --risk-aversion 1", "--target-return and --risk-aversion")]
    [InlineData("--risk-free 0.001", "only --max-ratio")]
    [InlineData("--risk-aversion -1", "negative")]
    [InlineData("--max-turnover 0.2", "Add --current")]
    [InlineData("--cost 0.001", "Add --current")]
    [InlineData("--current NOW --cost 10", "basis points")]
    [InlineData("--current MONEY", "sum to 1500")]
    [InlineData("--current NOW --assets A2,A3", "no holding is an asset of the data")]
    [InlineData("--capital 1000", "file of prices")]
    [InlineData("--capital 0", "sum of money")]
    [InlineData("--max-assets 0", "whole number")]
    [InlineData("--limit es", "not a cap")]
    [InlineData("--limit es>=0.1", "not a cap")]
    [InlineData("--limit es<=0.1 --limit", "--limit")]
    [InlineData("--limit var<=0.1", "not known to be convex")]
    [InlineData("--limit es<=0.1 --max-assets 2 --risk es,var", "VaR cannot be minimised")]
    [InlineData("--max-assets 2 --exact --max-ratio", "can be proven")]
    [InlineData("--max-weight 0.5 --risk es --seed 1", "--seed is for")]
    public void AContradictionIsExitTwo(string flags, string words)
    {
        string money = Write("money.csv", "A1,1000\nA2,500\n");
        object[] arguments = Split(flags, ("NOW", Write("now.csv", Now)), ("MONEY", money));
        Portopt.Run($"optimize {Write(Market.Random(1))} {arguments}").Fails(2, words);
    }

    [Fact]
    public void ASearchForHoldingsTakesASeedAndAnEffort()
    {
        JsonElement portfolio = Assert.Single(
            Solve("optimize", Market.Random(1), "--risk", "es", "--max-assets", 2, "--seed", 1, "--effort", 2)
        );

        Assert.InRange(portfolio.GetProperty("weights").EnumerateObject().Count(w => w.Value.GetDouble() != 0), 1, 2);
    }

    /// <summary>Every portfolio of a run: one for each objective, or three points of each frontier.</summary>
    private JsonElement[] Solve(string command, Market market, params object[] flags)
    {
        if (command == "optimize")
        {
            return Portopt.RunJson($"optimize {Write(market)} {flags}").Items("portfolios");
        }

        JsonElement[] frontiers = Portopt.RunJson($"{command} {Write(market)} --points 3 {flags}").Items("frontiers");
        return [.. frontiers.SelectMany(frontier => frontier.Items("points"))];
    }
}
