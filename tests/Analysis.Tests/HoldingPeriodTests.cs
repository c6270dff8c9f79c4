using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class HoldingPeriodTests
{
    private static readonly Market Data = Market.Random(3, assets: 4);
    private static readonly AssetVector Held = new(["A1", "A2"], [0.7, 0.3]);

    [Theory]
    [InlineData("volatility")]
    [InlineData("es")]
    [InlineData("fh")]
    public void ACostOverTwentyRowsActsAsATwentiethOfIt(string key)
    {
        RiskMeasure measure = MeasureCatalog.Parse(key);
        Portfolio Best(ProblemRecipe recipe) =>
            recipe.ProblemFor(Data.Scenarios(), Held).Optimize(measure, ReturnTarget.AtLeast(0.006));

        Portfolio spread = Best(new() { CostRate = 0.01, HoldingPeriod = 20 });
        Portfolio cheap = Best(new() { CostRate = 0.0005 });
        Assert.Equal(cheap.Weights.Values.ToArray(), spread.Weights.Values.ToArray(), Sample.Within(1e-9));
        Assert.Equal(Data.Mix(spread.Weights).Average() - (0.0005 * spread.Turnover.Value), spread.Mean, 1e-12);
    }

    [Theory]
    [InlineData(null, 10)]
    [InlineData(3, 3)]
    public void AFitSpreadsTheCostOverTheStepUnlessToldOtherwise(int? given, int expected)
    {
        var recipe = new ProblemRecipe { CostRate = 0.01, HoldingPeriod = given };
        BacktestOptions walk = recipe.ApplyTo(new BacktestOptions(50, 10), Data.Scenarios().Assets);
        Assert.Equal(expected, walk.Problem(Data.Scenarios(), Held).HoldingPeriod);
        Assert.Equal(0.01, walk.CostRate);
    }

    [Fact]
    public void AHoldingPeriodBelowOneRowIsRefused()
    {
        Assert.Throws<InputException>(() => new PortfolioProblem(Data.Scenarios()) { HoldingPeriod = 0 });
        Assert.Throws<InputException>(() => new ProblemRecipe { HoldingPeriod = -1 });
    }
}
