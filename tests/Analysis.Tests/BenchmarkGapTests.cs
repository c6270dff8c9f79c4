using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

/// <summary>Backtests against a benchmark that lacks rows. It is A1 under another name.</summary>
public class BenchmarkGapTests
{
    private static readonly RiskMeasure[] Measures = Sample.Measures("volatility,worst");
    private static readonly Strategy[] Strategies = [Strategy.Minimizing(Measures[0]), Strategy.EqualWeights];
    private static readonly Market Assets = Market.Random(3, assets: 3);

    // Gaps inside a window, at its start and end, around the first rebalance, and at each end of the history.
    [Theory]
    [InlineData(15, 16, 63, 77)]
    [InlineData(8, 9, 10, 49, 58, 59)]
    [InlineData(38, 39, 40, 41)]
    [InlineData(0, 1, 98, 99)]
    public void TheAssetThatIsTheBenchmarkNeverStraysFromIt(params int[] missing)
    {
        foreach (bool expands in new[] { false, true })
        {
            Backtest test = Run(WithIndex(missing), expands);
            StrategyRecord tracker = test.Records[0];

            Assert.All(tracker.Rebalances, each => Assert.Equal(1, each.Weights["A1"], 1e-7));
            Assert.All(tracker.Rebalances, each => Assert.Equal(0, each.PredictedRisks[0], 1e-8));
            Assert.Equal(Assets.Columns[0][40..], tracker.Returns, Sample.Within(1e-8));
            Assert.All(tracker.RealizedRisks, risk => Assert.Equal(0, risk, 1e-8));
            Assert.Contains(test.Notes, note => note.Contains($"no value in {missing.Length} of 100 rows"));
            Assert.NotNull(Differences.Of(test, resamples: 100));
        }
    }

    [Fact]
    public void ALossInAGapCountsWhenTheBenchmarkIsBack()
    {
        Market market = WithIndex(63, 64);
        market.Columns[1][63] = -0.6;
        StrategyRecord equal = Run(market).Records[1];

        double own = equal.Returns.Skip(23).Take(3).Aggregate(1.0, (wealth, x) => wealth * (1 + x)) - 1;
        Assert.Equal(market.Columns[3][65] - own, equal.RealizedRisks[1], 1e-12);
    }

    [Fact]
    public void AWindowThatLacksTheBenchmarkKeepsTheHoldingsAndNoFitSeesLaterRows()
    {
        Market market = WithIndex([.. Enumerable.Range(55, 14)]);
        IReadOnlyList<Rebalance> rebalances = Run(market).Records[0].Rebalances;

        // At row 60 the gap still looks like a holiday.
        Assert.Equal([70, 80, 90], rebalances.Where(each => each.Failure is not null).Select(each => each.Row));
        Assert.Contains("benchmark", rebalances[3].Failure);
        Assert.All(rebalances, each => Assert.Equal(1, each.Weights["A1"], 1e-7));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(80)]
    public void ABenchmarkThatStartsLateOrEndsEarlyIsRefused(int from)
    {
        Market market = WithIndex([.. Enumerable.Range(from, 20)]);
        Assert.Contains("--from and --to", Assert.Throws<InputException>(() => Run(market)).Message);
    }

    [Fact]
    public void ABenchmarkOfAnotherFrequencyIsRefused()
    {
        Market market = WithIndex([.. Enumerable.Range(0, 100).Where(row => row % 5 != 4)]);
        Assert.Contains("--frequency", Assert.Throws<InputException>(() => Run(market)).Message);
    }

    // As prices give it: the return after a gap is the move since the last price.
    private static Market WithIndex(params int[] missing)
    {
        double[] index = [.. Assets.Columns[0]];
        foreach (int row in missing)
        {
            bool followsPrice = index[..row].Any(double.IsFinite);
            if (followsPrice && row + 1 < index.Length)
            {
                index[row + 1] = ((1 + index[row]) * (1 + index[row + 1])) - 1;
            }

            index[row] = double.NaN;
        }

        return Assets.Map(x => x).With("Index", index);
    }

    private static Backtest Run(Market market, bool expands = false)
    {
        var walk = new BacktestOptions(40, 10) { Expanding = expands };
        BacktestOptions options = new ProblemRecipe { Benchmark = "Index" }.ApplyTo(walk, new(market.Names));
        return Backtest.Run(new(market.Names, market.Columns), Strategies, Measures, options);
    }
}
