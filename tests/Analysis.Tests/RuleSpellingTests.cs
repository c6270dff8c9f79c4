using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class RuleSpellingTests
{
    [Fact]
    public void ARuleInAnotherLetterCaseHoldsInEveryWindow()
    {
        var random = new Random(1);
        double[] Column(double size) => [.. Enumerable.Range(0, 30).Select(_ => size * (random.NextDouble() - 0.5))];
        var history = new ReturnHistory(["Calm", "Wild"], [Column(0.01), Column(0.2)]);
        var recipe = new ProblemRecipe { Constraints = new() { Rules = [LinearRule.Bound("CALM", max: 0.4)] } };
        BacktestOptions walk = recipe.ApplyTo(new BacktestOptions(Window: 10, Step: 10), history.Assets);

        Backtest backtest = Backtest.Run(history, [Strategy.Minimizing(new Volatility())], [], walk);

        Assert.Equal([0.4, 0.4], backtest.Records[0].Rebalances.Select(rebalance => rebalance.Weights["Calm"]));
    }
}
