using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

/// <summary>Backtests through halts, holidays, delistings and failures.</summary>
public class FrozenHoldingTests
{
    private static readonly RiskMeasure[] Measures = Sample.Measures("volatility,es");
    private static readonly Strategy LeastVolatility = Strategy.Minimizing(Measures[0]);
    private static readonly Strategy[] Strategies =
    [
        LeastVolatility,
        Strategy.Minimizing(Measures[1]),
        Strategy.EqualWeights,
        Strategy.InverseVolatility,
        Strategy.Of(new OwnOptimum()),
    ];

    public static TheoryData<string> Mandates => ["none", "costs", "caps", "holdings", "shorts"];

    [Theory]
    [MemberData(nameof(Mandates))]
    public void AHaltedHoldingKeepsItsMoneyAndTakesItsFall(string mandate)
    {
        Market market = Halted(seed: 1, from: 55, to: 83, move: -0.8);
        ProblemRecipe recipe = Recipe(mandate);
        foreach (StrategyRecord record in Run(market, recipe).Records)
        {
            Assert.Equal(0, record.UnansweredWindows);
            double[] money = new double[5];
            double wealth = 1;
            for (int t = 40; t < 100; t++)
            {
                double fee = 0;
                if (record.Rebalances.SingleOrDefault(each => each.Row == t) is { } rebalance)
                {
                    double[] wanted = [.. rebalance.Weights.Select(weight => weight.Value * wealth)];
                    Close.To(wealth, wanted.Sum(), 1e-8);
                    if (t is 60 or 70 or 80)
                    {
                        Close.To(money[0], wanted[0], 1e-10);
                        Assert.Equal(money[0] != 0, rebalance.Frozen.Contains("A1"));
                    }

                    fee = recipe.CostRate * wanted.Zip(money, (to, from) => Math.Abs(to - from)).Sum();
                    money = wanted;
                }

                money = [.. money.Zip(market.Columns, (held, x) => double.IsNaN(x[t]) ? held : held * (1 + x[t]))];
                wealth = money.Sum() - fee;
                double left = wealth / money.Sum();
                money = [.. money.Select(amount => amount * left)];
            }

            Close.To(wealth, record.Wealth[^1], 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Mandates))]
    public void WhetherPricesReturnIsNotKnownAtTheRebalance(string mandate)
    {
        static IEnumerable<KeyValuePair<string, double>> UpToRow70(Backtest test) =>
            test.Records.SelectMany(record => record.Rebalances.Take(4)).SelectMany(each => each.Weights);
        Backtest holiday = Run(Halted(seed: 2, from: 68, to: 70, move: 0.01), Recipe(mandate));
        Market delisted = Halted(seed: 2, from: 68, to: 99, move: double.NaN);
        Array.Fill(delisted.Columns[1], double.NaN, 70, 3);
        Assert.Equal(UpToRow70(holiday), UpToRow70(Run(delisted, Recipe(mandate))));
    }

    [Fact]
    public void AnObjectiveHedgesTheFrozenHolding()
    {
        Market market = Halted(seed: 3, from: 49, to: 50, move: 0, assets: 3);
        var recipe = new ProblemRecipe { Constraints = Constraints.AllowShort };
        AssetVector weights = Run(market, recipe, LeastVolatility).Records[0].Rebalances[1].Weights;

        // The portfolio is rest + w · spread, whose variance is least at -cov / var.
        double frozen = weights["A1"];
        double[][] x = [.. market.Columns.Select(column => column[10..50])];
        x[0][^1] = 0;
        double[] rest = [.. x[0].Zip(x[2], (a, c) => (frozen * a) + ((1 - frozen) * c))];
        double[] spread = [.. x[1].Zip(x[2], (b, c) => b - c)];
        Close.To(-Market.Covariance(rest, spread) / Market.Covariance(spread, spread), weights["A2"], 1e-7);
    }

    [Theory]
    [InlineData("cap", 0.5, "the limits on each weight")]
    [InlineData("rule", 0.5, "Pair <= 0.4")]
    [InlineData("least", 0.01, "the limits on holdings")]
    public void ALimitThatAFrozenHoldingBreaksIsNamedAndStillBindsTheOthers(string limit, double held, string breach)
    {
        Market market = Halted(seed: 4, from: 39, to: 42, move: 0);
        Constraints constraints = limit switch
        {
            "cap" => new() { MaxWeight = 0.22 },
            "rule" => new() { Rules = [LinearRule.Group("Pair", ["A1", "A2"], max: 0.4)] },
            _ => new() { MinHolding = 0.3 },
        };
        BacktestOptions walk = new(40, 60) { Initial = new AssetVector(["A1", "A2"], [held, 1 - held]) };
        walk = new ProblemRecipe { Constraints = constraints }.ApplyTo(walk, new(market.Names));
        Backtest test = Run(market, walk, Strategies[0], Strategies[1], Strategies[^1]);
        foreach (Rebalance first in test.Records.Select(record => record.Rebalances[0]))
        {
            Assert.Equal((breach, held), (first.Breach, first.Weights["A1"]));
            Assert.All(first.Weights.Skip(1).Where(each => each.Value != 0), each =>
                Assert.InRange(each.Value, constraints.MinHolding - 1e-8, constraints.MaxWeight + 1e-8)
            );
            Assert.True(limit != "rule" || first.Weights["A2"] < 1e-8);
        }

        Assert.Contains(test.Notes, note => note.Contains($"break {breach}, while 'A1' cannot be traded"));
    }

    [Fact]
    public void AYearsHaltIsPaidOutAndStillTakesItsFall()
    {
        Market market = Halted(seed: 5, from: 40, to: 85, move: -0.9, assets: 2);
        Array.Fill(market.Columns[1], 0);
        Backtest test = Run(market, new BacktestOptions(40, 10) { PeriodsPerYear = 25 }, Strategy.EqualWeights);
        Assert.Equal([0.5, 0.5, 0.5, 0, 0, 0], test.Records[0].Rebalances.Select(each => each.Weights["A1"]));
        Close.To(0.55, test.Records[0].Wealth[^1], 1e-12);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0)]
    public void AWorthlessAssetIsNotBoughtAgain(double afterwards)
    {
        Market market = Market.Random(6);
        market.Columns[0][59] = -1;
        Array.Fill(market.Columns[0], afterwards, 60, 40);
        Backtest test = Run(market, new ProblemRecipe());
        Assert.All(test.Records.SelectMany(each => each.Rebalances.Skip(2)), each =>
            Assert.Equal(0, each.Weights["A1"])
        );
        Assert.Contains(test.Notes, note => note.Contains("Worthless") && note.Contains("'A1' (60)"));
    }

    [Fact]
    public void FitsSeeTheDaysThatExchangesShareAndTheFirstPurchaseWaitsForThem()
    {
        // One stock, listed on a second exchange that is closed on the first row and then on every eighth.
        Market market = Market.Random(7, assets: 2);
        double[] abroad = market.Columns[1];
        market.Columns[0].CopyTo(abroad, 0);
        abroad[0] = double.NaN;
        for (int t = 7; t < 99; t += 8)
        {
            abroad[t + 1] = ((1 + abroad[t]) * (1 + abroad[t + 1])) - 1;
            abroad[t] = double.NaN;
        }

        static PortfolioProblem Alike(ScenarioSet window, AssetVector held)
        {
            Assert.InRange(window.Count, 34, 36);
            Assert.All(Enumerable.Range(0, window.Count), t =>
                Close.To(window.ReturnsOf(0)[t], window.ReturnsOf(1)[t], 0, 1e-14)
            );
            return new(window);
        }

        Backtest test = Run(market, new BacktestOptions(40, 30) { Problem = Alike }, Strategy.EqualWeights);
        Assert.Equal([41, 70], test.Records[0].Rebalances.Select(each => each.Row));
        Assert.Equal(
            (2, 60, 0),
            (test.Records[0].MeanHoldings, test.Records[0].Returns.Count, test.Records[0].Returns[0])
        );
    }

    private static ProblemRecipe Recipe(string mandate) =>
        mandate switch
        {
            "costs" => new()
            {
                CostRate = 0.002,
                Constraints = new() { MaxTurnover = 0.3 },
                ShrinkCovariance = true,
            },
            "caps" => new()
            {
                Constraints = new() { MaxWeight = 0.3, MinWeight = 0.05 },
                HalfLifeRows = 30,
            },
            "holdings" => new()
            {
                Constraints = new() { MaxAssets = 3, MinHolding = 0.15 },
            },
            "shorts" => new() { Constraints = Constraints.AllowShort with { MaxLeverage = 1.5 }, ShrinkMeans = true },
            _ => new(),
        };

    // The first asset has no value from one row until another, on which it makes a move.
    private static Market Halted(int seed, int from, int to, double move, int assets = 5)
    {
        Market market = Market.Random(seed, assets: assets);
        Array.Fill(market.Columns[0], double.NaN, from, to - from);
        market.Columns[0][to] = move;
        return market;
    }

    private static Backtest Run(Market market, ProblemRecipe recipe, params Strategy[] strategies) =>
        Run(market, recipe.ApplyTo(new(40, 10), new(market.Names)), strategies);

    private static Backtest Run(Market market, BacktestOptions options, params Strategy[] strategies) =>
        Backtest.Run(
            new(market.Names, market.Columns),
            strategies.Length > 0 ? strategies : Strategies,
            Measures,
            options
        );

    private sealed class OwnOptimum : IAllocator
    {
        public string Name => "Own optimum";

        public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default) =>
            new(problem, problem.Optimize(new Volatility(), cancellationToken: cancellationToken).Weights);
    }
}
