using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class RecipeTests
{
    private static readonly Market Data = Market.Random(2, assets: 4, rows: 101);
    private static readonly Market Past = Data with { Columns = [.. Data.Columns.Select(column => column[..100])] };
    private static readonly RiskMeasure[] Measures = Sample.Measures("volatility,es");
    private static readonly AssetVector Held = new(["A1", "A3"], [0.9, 0.1]);

    private static readonly Dictionary<string, ProblemRecipe> Recipes = new()
    {
        ["plain"] = new(),
        ["estimated"] = new()
        {
            HalfLifeRows = 30,
            ShrinkMeans = true,
            ShrinkCovariance = true,
        },
        ["benchmark"] = new()
        {
            HalfLifeRows = 30,
            ShrinkMeans = true,
            Benchmark = "A2",
        },
        ["given"] = new()
        {
            Means = new(["A4", "A3", "A2", "A1"], [0.001, 0.004, 0.002, 0.003]),
            Covariance = Sample.Diagonal(["A2", "A1", "A4", "A3"], [0.001, 0.002, 0.003, 0.004]),
        },
        ["mandate"] = new()
        {
            Constraints = new() { MaxTurnover = 0.4, Rules = [LinearRule.Group("Late", ["A3", "A4"], min: 0.25)] },
            CostRate = 0.001,
        },
    };

    public static TheoryData<string> Names => [.. Recipes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AWholeHistoryGivesTheProblemOfAWindowThatCoversIt(string name)
    {
        ProblemRecipe recipe = Recipes[name];
        BacktestOptions walk = recipe.ApplyTo(new(100, 1) { Initial = Held }, new(Data.Names));
        Strategy[] strategies = [.. Measures.Select(measure => Strategy.Seeking(measure, Goal.Utility(0.1)))];
        Backtest test = Backtest.Run(new ReturnHistory(Data.Names, Data.Columns), strategies, Measures, walk);

        PortfolioProblem whole = recipe.ProblemFor(Past.Scenarios(), Held);
        foreach ((RiskMeasure objective, StrategyRecord record) in Measures.Zip(test.Records))
        {
            Rebalance inWindow = Assert.Single(record.Rebalances);
            AssetVector weights = whole.Optimize(objective, Goal.Utility(0.1)).Weights;
            Assert.Equal(weights, inWindow.Weights);
            Assert.Equal(Measures.Select(measure => whole.RiskOf(measure, weights)), inWindow.PredictedRisks);
            Close.To(weights.Sum(weight => weight.Value * whole.Means[weight.Key]), inWindow.PredictedMean, 1e-14);
        }
    }

    [Fact]
    public void TheProblemFollowsTheEstimatesAndTheMandate()
    {
        // Uncorrelated assets are held inversely to their variances: 12, 6, 4 and 3 parts, until a cap binds.
        ProblemRecipe recipe = Recipes["given"] with
        {
            ShrinkMeans = true,
            ShrinkCovariance = true,
            Constraints = new() { MaxWeight = 0.35 },
            CostRate = 0.001,
        };
        Portfolio least = recipe.ProblemFor(Past.Scenarios(), Held).Optimize(new Volatility());
        Assert.Equal([0.3, 0.35, 0.15, 0.2], least.Weights.Values.ToArray(), Sample.Within(1e-10));

        double mean = (0.3 * 0.003) + (0.35 * 0.002) + (0.15 * 0.004) + (0.2 * 0.001);
        Close.To(mean - (0.001 * 1.2), least.Mean, 1e-9);
    }

    [Fact]
    public void OnlyAWindowMayLackAnAssetOfTheRecipe()
    {
        var fewer = ScenarioSet.WrapColumns(Past.Names[..3], Past.Columns[..3]);
        ProblemRecipe recipe = Recipes["given"];
        Assert.Contains("'A4'", Assert.Throws<InputException>(() => recipe.ProblemFor(fewer)).Message);

        PortfolioProblem inWindow = recipe.ApplyTo(new(100, 1), new(Past.Names)).Problem(fewer, held: null);
        Assert.Equal([0.003, 0.002, 0.004], inWindow.Means.Values.ToArray());
        Assert.Equal([0.002, 0.001, 0.004], Enumerable.Range(0, 3).Select(j => inWindow.Covariance[j, j]));
    }
}
