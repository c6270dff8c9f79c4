using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

/// <summary>Backtests that start with a holding that the history lacks.</summary>
public class OtherHoldingsTests
{
    private static readonly Market Data = Market.Random(4, assets: 3);
    private static readonly Volatility Objective = new();
    private static readonly BacktestOptions Walk = new(40, 10)
    {
        Initial = new AssetVector(["A3"], [0.7]),
        OtherHoldings = new AssetVector(["Gone"], [0.3]),
    };

    [Fact]
    public void TheFirstRebalanceAlonePaysForTheSale()
    {
        var recipe = new ProblemRecipe { CostRate = 0.01 };
        StrategyRecord sold = Run(recipe, Walk);
        StrategyRecord inCash = Run(recipe, Walk with { OtherHoldings = null });

        Assert.Equal(inCash.Rebalances[0].Turnover + 0.3, sold.Rebalances[0].Turnover, 1e-9);
        Assert.Equal(inCash.Returns[0] - 0.003, sold.Returns[0], 1e-9);
        Assert.Equal(inCash.Returns.Skip(1), sold.Returns.Skip(1), Sample.Within(1e-9));
    }

    [Fact]
    public void TheSaleCountsAgainstTheLimitOnTurnover()
    {
        StrategyRecord record = Run(Limited(0.8), Walk);

        // Selling 0.3 and investing it leaves 0.2, which moves 0.1 out of the riskiest asset.
        Assert.Equal(0.8, record.Rebalances[0].Turnover, 1e-8);
        Assert.Equal(0.6, record.Rebalances[0].Weights["A3"], 1e-8);
    }

    [Fact]
    public void AWindowWithoutAnAnswerStillSellsAndTheNextInvests()
    {
        StrategyRecord record = Run(Limited(0.5), Walk);

        Assert.Equal(NoSolutionReason.Infeasible, record.Rebalances[0].Reason);
        Assert.Equal(0.3, record.Rebalances[0].Turnover, 1e-12);
        Assert.Equal(1, record.UnansweredWindows);
    }

    [Fact]
    public void APortfolioOfNothingElseIsNoCash()
    {
        BacktestOptions walk = Walk with { Initial = null, OtherHoldings = new AssetVector(["Gone"], [1]) };
        Rebalance first = Run(new ProblemRecipe(), walk).Rebalances[0];

        Assert.False(first.IsFromCash);
        Assert.Equal(2, first.Turnover, 1e-9);
    }

    [Fact]
    public void AnAssetOfTheHistoryIsRefused()
    {
        BacktestOptions walk = Walk with { OtherHoldings = new AssetVector(["a1"], [0.3]) };
        Assert.Contains("'a1'", Assert.Throws<InputException>(() => Run(new ProblemRecipe(), walk)).Message);
    }

    private static ProblemRecipe Limited(double turnover) =>
        new() { Constraints = Constraints.LongOnly with { MaxTurnover = turnover } };

    private static StrategyRecord Run(ProblemRecipe recipe, BacktestOptions walk)
    {
        var history = new ReturnHistory(Data.Names, Data.Columns);
        BacktestOptions options = recipe.ApplyTo(walk, history.Assets);
        return Backtest.Run(history, [Strategy.Minimizing(Objective)], [Objective], options).Records[0];
    }
}
