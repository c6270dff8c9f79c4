using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class BacktestTests
{
    private static readonly RiskMeasure[] Measures = Sample.Measures("volatility,es,fh");
    private static readonly Strategy[] Strategies =
    [
        .. Measures.Select(measure => Strategy.Minimizing(measure)),
        Strategy.EqualWeights,
        Strategy.InverseVolatility,
    ];

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.002, true)]
    public void ReturnsAndTurnoverAreThoseOfMoneyLeftInEachAsset(double cost, bool followsHoldings)
    {
        Market market = Market.Random(1);
        Backtest test = Run(market, new(60, 7) { CostRate = cost, FollowsHoldings = followsHoldings });
        foreach (StrategyRecord record in test.Records)
        {
            Assert.Equal([60, 67, 74, 81, 88, 95], record.Rebalances.Select(each => each.Row));
            Assert.Equal(40, record.Returns.Count);
            double[] money = new double[5];
            double wealth = 1;
            double peak = 1;
            double drawdown = 0;
            for (int t = 60; t < 100; t++)
            {
                double fee = 0;
                if (record.Rebalances.SingleOrDefault(each => each.Row == t) is { } rebalance)
                {
                    double[] wanted = [.. rebalance.Weights.Select(weight => weight.Value * wealth)];
                    double traded = wanted.Zip(money, (to, from) => Math.Abs(to - from)).Sum();
                    Close.To(traded / wealth, rebalance.Turnover, 1e-10, 1e-13);
                    money = wanted;
                    fee = cost * traded;
                }

                money = [.. money.Select((amount, j) => amount * (1 + market.Columns[j][t]))];
                double after = money.Sum() - fee;
                double left = after / money.Sum();
                money = [.. money.Select(amount => amount * left)];
                Close.To((after / wealth) - 1, record.Returns[t - 60], 0, 1e-13);
                wealth = after;
                peak = Math.Max(peak, wealth);
                drawdown = Math.Max(drawdown, (peak - wealth) / peak);
            }

            Close.To(wealth, Math.Pow(1 + record.Growth, 40), 1e-12);
            Close.To(drawdown, record.MaxDrawdown, 1e-10);
            Close.To(Market.Volatility([.. record.Returns]), record.RealizedRisks[0], 1e-10);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachFitSeesExactlyTheRowsBeforeIt(bool expanding)
    {
        Market market = Market.Random(2, assets: 2);
        Backtest test = Run(
            market,
            new(40, 25)
            {
                Expanding = expanding,
                Problem = (window, _) => new(window) { Constraints = Constraints.AllowShort },
            },
            Strategies[0],
            Strategy.InverseVolatility
        );
        foreach ((Rebalance least, Rebalance inverse) in test.Records[0].Rebalances.Zip(test.Records[1].Rebalances))
        {
            Range rows = (expanding ? 0 : least.Row - 40)..least.Row;
            double[] x = market.Columns[0][rows];
            double[] y = market.Columns[1][rows];
            double a = Market.Covariance(x, x);
            double b = Market.Covariance(y, y);
            double c = Market.Covariance(x, y);
            Close.To((b - c) / (a + b - (2 * c)), least.Weights["A1"], 1e-8);
            Close.To(Math.Sqrt(((a * b) - (c * c)) / (a + b - (2 * c))), least.PredictedRisks[0], 1e-8);
            Close.To(Math.Sqrt(b) / (Math.Sqrt(a) + Math.Sqrt(b)), inverse.Weights["A1"], 1e-10);
        }

        Assert.Equal(
            test.Records[0].Rebalances.Select(each => each.PredictedRisks[0]).Order().ElementAt(1),
            test.Records[0].PredictedRisks[0]
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LaterRowsLeaveEarlierWeightsUnchanged(bool expanding)
    {
        Market market = Market.Random(3);
        Market other = Market.Random(4);

        // From row 70 on, the first asset is delisted and the rest have other returns.
        Array.Fill(other.Columns[0], double.NaN);
        double[] Spliced(double[] early, double[] late) => [.. early[..70], .. late[70..]];
        Market changed = market with { Columns = [.. market.Columns.Zip(other.Columns, Spliced)] };
        var recipe = new ProblemRecipe
        {
            CostRate = 0.001,
            ShrinkCovariance = true,
            ShrinkMeans = true,
        };
        BacktestOptions options = recipe.ApplyTo(new(50, 10) { Expanding = expanding }, new(market.Names));
        IReadOnlyList<StrategyRecord> original = Run(market, options).Records;
        foreach ((StrategyRecord before, StrategyRecord after) in original.Zip(Run(changed, options).Records))
        {
            Assert.Equal(
                before.Rebalances.Take(3).SelectMany(each => each.Weights),
                after.Rebalances.Take(3).SelectMany(each => each.Weights)
            );
            Assert.NotEqual(
                before.Rebalances[3].Weights.Values.ToArray(),
                after.Rebalances[3].Weights.Values.ToArray()
            );
        }
    }

    [Fact]
    public void AssetsJoinWithAFullWindowAndArePaidOutAYearAfterTheirValuesEnd()
    {
        Market market = Market.Random(5, assets: 3);
        Array.Fill(market.Columns[1], double.NaN, 0, 30);
        Array.Fill(market.Columns[2], double.NaN, 75, 25);
        var recipe = new ProblemRecipe
        {
            Constraints = new()
            {
                Rules = [LinearRule.Bound("A2", max: 0.6), LinearRule.Group("Others", ["A2", "A3"], min: 0.3)],
            },
        };
        Backtest test = Run(
            market,
            recipe.ApplyTo(new(40, 10) { PeriodsPerYear = 12 }, new(market.Names)),
            Strategy.EqualWeights,
            Strategies[1]
        );
        Assert.Equal(
            ["101", "101", "101", "111", "111", "110"],
            test.Records[0]
                .Rebalances.Select(each => string.Concat(each.Weights.Select(weight => weight.Value > 0 ? 1 : 0)))
        );
        Assert.All(test.Records[1].Rebalances, each =>
            Assert.InRange(each.Weights["A2"] + each.Weights["A3"], 0.3 - 1e-9, 1)
        );

        double Value(int end) =>
            market.Columns.Sum(column =>
                column[70..end].Where(double.IsFinite).Aggregate(1.0, (level, x) => level * (1 + x))
            );
        Close.To((Value(78) / Value(77)) - 1, test.Records[0].Returns[77 - 40], 1e-10);
        Assert.Contains(test.Notes, note => note.Contains("'A2' (71)"));
        Assert.Contains(test.Notes, note => note.Contains("'A3' (75)"));
    }

    [Fact]
    public void AFloorOnAnAssetThatIsNotListedYetIsNotDropped()
    {
        Market market = Market.Random(5, assets: 3);
        Array.Fill(market.Columns[1], double.NaN, 0, 30);
        var recipe = new ProblemRecipe { Constraints = new() { Rules = [LinearRule.Bound("A2", min: 0.1)] } };
        StrategyRecord record = Run(market, recipe.ApplyTo(new(40, 10), new(market.Names)), Strategies[0]).Records[0];
        Assert.Equal(
            [true, true, true, false, false, false],
            record.Rebalances.Select(each => each.Reason == NoSolutionReason.Infeasible)
        );
        Assert.Throws<InputException>(() => recipe.ApplyTo(new(40, 10), new(["A1", "A3"])));
    }

    [Fact]
    public void AWindowWithoutAnAnswerKeepsTheHoldingsOrCash()
    {
        Market noise = Market.Random(6, assets: 2, rows: 80, mean: _ => 0);

        // Only rows 20 to 39 gain on average.
        double[] WithTrends(double[] column) => [.. column.Select((x, t) => x + (t / 20 == 1 ? 0.03 : -0.03))];
        Market market = noise with { Columns = [.. noise.Columns.Select(WithTrends)] };
        Backtest test = Run(market, new(20, 20), Strategies[2]);
        StrategyRecord record = test.Records[0];
        Assert.Equal(
            [NoSolutionReason.Undefined, null, NoSolutionReason.Undefined],
            record.Rebalances.Select(each => each.Reason)
        );
        Assert.All(record.Returns.Take(20), x => Assert.Equal(0, x));
        double Grown(double amount, double[] column) => column[40..60].Aggregate(amount, (level, x) => level * (1 + x));
        double[] money = [.. record.Rebalances[1].Weights.Values.ToArray().Zip(market.Columns, Grown)];
        Close.To(money[0] / money.Sum(), record.Rebalances[2].Weights["A1"], 1e-12);
        Assert.Equal((2, 0.0), (record.UnansweredWindows, record.Rebalances[2].Turnover));
        Assert.Contains(test.Notes, note => note.Contains("no answer in 2 of 3 windows"));
    }

    [Fact]
    public void TheLimitOnTurnoverCountsFromTheDriftedWeights()
    {
        Market market = Market.Random(7);
        var recipe = new ProblemRecipe { Constraints = new() { MaxTurnover = 0.02 } };
        BacktestOptions options = recipe.ApplyTo(new(30, 10), new(market.Names));
        StrategyRecord record = Run(market, options, Strategies[1]).Records[0];
        Close.To(1, record.Rebalances[0].Turnover, 1e-9);
        Close.To(0.02, record.Rebalances.Skip(1).Max(each => each.Turnover), 1e-7);
        Assert.Equal(0, record.UnansweredWindows);
    }

    [Fact]
    public void WindowsGiveTheSameResultSideBySideAsInOrder()
    {
        Market market = Market.Random(8);
        Assert.Equal(
            Run(market, new(50, 3)).Records.SelectMany(each => each.Returns),
            Run(market, new(50, 3) { FollowsHoldings = true }).Records.SelectMany(each => each.Returns)
        );
    }

    [Fact]
    public void ABenchmarkIsTrackedAndNeverHeld()
    {
        Market market = Market.Random(9, assets: 3);
        market = market.With("Index", market.Mix(new Dictionary<string, double> { ["A1"] = 0.7, ["A3"] = 0.3 }));
        Backtest test = Run(
            market,
            new ProblemRecipe { Benchmark = "Index" }.ApplyTo(new(50, 1), new(market.Names)),
            Strategies[0]
        );
        Assert.Equal(["A1", "A2", "A3"], test.Assets);
        Close.To(0, test.Records[0].RealizedRisks[0], 0, 1e-8);
        Close.To(market.Columns[3][50..].Average(), test.Records[0].Mean, 0, 1e-8);
    }

    [Fact]
    public void RuinEndsAStrategy()
    {
        Market market = Market.Random(10, assets: 1);
        market.Columns[0][63] = -1;
        StrategyRecord record = Run(market, new(60, 10), Strategy.EqualWeights).Records[0];
        Assert.Equal(
            (true, 4, 0.0, -1.0, 1.0),
            (record.IsRuined, record.Returns.Count, record.Wealth[^1], record.Growth, record.MaxDrawdown)
        );
    }

    [Fact]
    public void TheIntervalOfAMeanIsTheTextbookOneAndFollowsItsSeed()
    {
        Backtest test = Run(
            Market.Random(11, rows: 440),
            new(40, 20),
            Strategies[1],
            Strategy.EqualWeights,
            Strategy.EqualWeights
        );
        StrategyRecord a = test.Records[0];
        StrategyRecord b = test.Records[1];
        double[] gaps = [.. a.Returns.Zip(b.Returns, (x, y) => x - y)];
        double error = Market.Volatility(gaps) / 20;

        // An end of 4,000 resamples has a standard error of 0.04 of the mean's.
        Interval interval = Differences.Of(test, resamples: 4000, block: 1).OfMean(a, b);
        Close.To(gaps.Average() - (1.96 * error), interval.Low, 0, 0.15 * error);
        Close.To(gaps.Average() + (1.96 * error), interval.High, 0, 0.15 * error);

        Differences Seeded(int seed) => Differences.Of(test, seed, 100);
        Assert.Equal(8, Seeded(1).BlockLength);
        Assert.Equal(Seeded(1).OfRisk(a, b, 1), Seeded(1).OfRisk(a, b, 1));
        Assert.NotEqual(Seeded(1).OfRisk(a, b, 1), Seeded(2).OfRisk(a, b, 1));
        Assert.Equal(new Interval(0, 0, 0), Seeded(1).OfRisk(b, test.Records[2], 0));
    }

    [Fact]
    public void ARealGapInRiskIsClearAndTwoInfiniteRisksAreNot()
    {
        Market market = Market.Random(12, assets: 2, rows: 240, mean: _ => -0.02);
        market.Columns[1] = [.. market.Columns[1].Select(x => 5 * x)];
        Backtest test = Run(market, new(40, 20), Strategies[0], Strategy.EqualWeights);
        Differences differences = Differences.Of(test, resamples: 200);
        Assert.True(differences.OfRisk(test.Records[0], test.Records[1], 0).High < 0);
        Assert.Equal(
            new Interval(double.NaN, double.NegativeInfinity, double.PositiveInfinity),
            differences.OfRisk(test.Records[0], test.Records[1], 2)
        );
    }

    [Fact]
    public void AShortHistoryIsRefusedWithTheRowsNeeded() =>
        Assert.Contains(
            "at least 101 returns",
            Assert.Throws<InputException>(() => Run(Market.Random(1), new(100, 4))).Message
        );

    private static Backtest Run(Market market, BacktestOptions options, params Strategy[] strategies) =>
        Backtest.Run(
            new ReturnHistory(market.Names, market.Columns),
            strategies.Length > 0 ? strategies : Strategies,
            Measures,
            options
        );
}
