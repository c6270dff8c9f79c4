using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class GoalTests : FileTests
{
    [Theory]
    [InlineData("volatility", 1)]
    [InlineData("es", 2)]
    [InlineData("fh", 3)]
    [InlineData("mad", 4)]
    public void ATargetAndItsRiskAsACapGiveTheSamePoint(string risk, int seed)
    {
        string file = Write(Market.Random(seed));
        double target = Portopt
            .RunJson($"frontier {file} --risk {risk} --points 3")
            .Items("frontiers")[0]
            .Items("points")[1]
            .Number("mean");
        JsonElement byTarget = Optimize(file, risk, "--target-return", target);
        JsonElement byCap = Optimize(file, risk, "--max-risk", byTarget.Number("risk"));
        Close.To(target, byCap.Number("mean"), 1e-6);
        Close.To(byTarget.Number("risk"), byCap.Number("risk"), 1e-6);
        Assert.Equal(byCap.Number("mean"), byCap.Number("goal", "value"));
        Assert.Equal(JsonValueKind.Null, byCap.GetProperty("target").ValueKind);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoMixOnAGridBeatsTheBestRatioOrUtility(int seed)
    {
        var market = Market.Random(seed, assets: 3);
        double[] Mix(int a, int b) =>
            market.Mix(market.Names.Zip([a / 50.0, b / 50.0, (50 - a - b) / 50.0]).ToDictionary());
        double[][] grid = [.. Enumerable.Range(0, 51).SelectMany(a => Enumerable.Range(0, 51 - a), Mix)];
        void Check(Func<double[], double> score, params object[] flags)
        {
            JsonElement best = Optimize(Write(market), "volatility", flags);
            Close.To(score(market.Mix(best.Figures("weights"))), best.Number("goal", "value"), 1e-9);
            Assert.True(best.Number("goal", "value") >= grid.Max(score) - 1e-12);
        }

        Check(x => (x.Average() - 0.001) / Market.Volatility(x), "--max-ratio", "--risk-free", "0.1%");
        Check(x => x.Average() - (0.3 * Market.Volatility(x)), "--risk-aversion", 0.3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoRatioIsBestWhereEveryMeanIsBelowTheRiskFreeRate(int seed) =>
        Portopt
            .Run($"optimize {Write(Market.Random(seed))} --max-ratio --risk-free 2%")
            .Fails(3, "no best ratio", "risk-free rate of 0.02");

    [Fact]
    public void ACapBelowTheLeastRiskNamesTheLeast() =>
        Portopt.Run($"optimize {Write(Market.Random(1))} --risk volatility --max-risk 0.1%").Fails(3, "the least is");

    [Fact]
    public void TheTableAndTheCsvShowTheGoal()
    {
        object[] call = ["optimize", Write(Market.Random(1)), "--risk", "volatility", "--max-ratio"];
        double ratio = Portopt.RunJson(call).Items("portfolios")[0].Number("goal", "value");
        Assert.Contains(FormattableString.Invariant($"{ratio:F4}"), Portopt.Run(call).Succeeds().Output);
        Assert.Equal(
            ["goal", FormattableString.Invariant($"{ratio:R}")],
            Portopt.Run([.. call, "--format", "csv"]).Lines.Select(line => line.Split(',')[^1])
        );
    }

    private static JsonElement Optimize(string file, string risk, params object[] flags) =>
        Portopt.RunJson(["optimize", file, "--risk", risk, .. flags]).Items("portfolios").Single();
}
