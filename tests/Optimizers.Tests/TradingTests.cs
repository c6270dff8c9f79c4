using PortfolioOpt.Optimizers.Trading;

namespace PortfolioOpt.Optimizers.Tests;

public class TradingTests
{
    private static readonly string[] Names = ["A", "B", "C", "D"];

    [Fact]
    public void SalesComeBeforePurchasesAndAnUnchangedWeightHasNoTrade()
    {
        var list = new TradeList(
            Problem([0.5, 0.25, 0.25, 0], 0.01),
            new AssetVector(["D", "B", "A"], [0.625, 0.25, 0.125])
        );
        Assert.Equal(
            [("A", -0.375), ("C", -0.25), ("D", 0.625)],
            list.Trades.Select(trade => (trade.Asset, trade.Change))
        );
        Assert.Equal(1.25, list.Turnover);
        Close.To(0.0125, list.Cost, 1e-14);
    }

    [Theory]
    [InlineData(new[] { 0.3, 0.7, 0, 0 }, new[] { 0.1, 0.07, 5, 5 }, new long[] { 3000, 10_000, 0, 0 }, 0)]
    [InlineData(new[] { 0.5, 0.5, 0, 0 }, new[] { 300.0, 70, 5, 5 }, new long[] { 1, 7, 0, 0 }, 210)]
    [InlineData(new[] { 0.55, 0.45, 0, 0 }, new[] { 300.0, 200, 5, 5 }, new long[] { 2, 2, 0, 0 }, 0)]
    [InlineData(new[] { 1.3, -0.3, 0, 0 }, new[] { 400.0, 70, 5, 5 }, new long[] { 3, -4, 0, 0 }, 80)]
    [InlineData(new[] { 1.0, 0, 0, 0 }, new[] { 1001.0, 70, 5, 5 }, new long[] { 0, 0, 0, 0 }, 1000)]
    public void WorkedAllocations(double[] weights, double[] prices, long[] shares, double cash)
    {
        var allocation = new ShareAllocation(Problem(null, 0), Named(weights), 1000, Named(prices));
        Assert.Equal(shares, allocation.Positions.Select(position => position.Shares));
        Assert.Equal(cash, allocation.Cash, 1e-9);
    }

    [Fact]
    public void CostsComeOutOfPurchasesAndLeaveOtherHoldingsAlone()
    {
        // Selling 500 brings 495, which buys 490 shares at 1 plus 1%.
        var allocation = new ShareAllocation(
            Problem([0.5, 0.5, 0, 0], 0.01),
            new AssetVector(["A", "C"], [0.5, 0.5]),
            1000,
            Named([1, 1, 1, 1])
        );
        Assert.Equal([0, -500, 490, 0], allocation.Positions.Select(position => position.Change));
        Assert.Equal(9.9, allocation.Cost, 1e-9);
        Assert.Equal(0.1, allocation.Cash, 1e-9);
    }

    [Fact]
    public void AHoldingThatStaysIsNotSoldToRoundAnotherUp()
    {
        // 0.57 · 100 is a hair below 57. The one more share of C would need the cash of one share of A.
        var allocation = new ShareAllocation(
            Problem([0.57, 0.43, 0, 0], 0),
            new AssetVector(["A", "C"], [0.57, 0.43]),
            100,
            Named([1, 1, 4, 1])
        );
        Assert.Equal([0, -43, 10, 0], allocation.Positions.Select(position => position.Change));
    }

    [Fact]
    public void NoAllocationOverspendsOrStraysFurtherThanItsCostsAndOneShareEach()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            bool mayBeShort = trial % 2 == 1;
            double[] wanted = RandomWeights(random, 1, mayBeShort);
            double[] current = RandomWeights(random, random.Next(4) / 2.0, mayBeShort);
            double[] prices = [.. Names.Select(_ => Math.Pow(10, (5 * random.NextDouble()) - 2))];
            double capital = Math.Pow(10, 2 + (6 * random.NextDouble()));
            double rate = random.Next(3) * 0.01;

            var allocation = new ShareAllocation(Problem(current, rate), Named(wanted), capital, Named(prices));

            Assert.Equal(Names, allocation.Positions.Select(position => position.Asset));
            double[] values = [.. allocation.Positions.Select((position, j) => position.Shares * prices[j])];
            double cost = rate * values.Select((value, j) => Math.Abs(value - (current[j] * capital))).Sum();
            Assert.Equal(capital, values.Sum() + cost + allocation.Cash, 1e-12 * capital);
            Assert.InRange(allocation.Cash, 0, 1.03 * prices.Sum());
            Assert.All(values.Zip(wanted), pair =>
                Assert.True(pair.First == 0 || Math.Sign(pair.First) == Math.Sign(pair.Second))
            );

            double distance = values.Select((value, j) => Math.Abs((value / capital) - wanted[j])).Sum();
            double turnover = wanted.Zip(current, (a, b) => Math.Abs(a - b)).Sum();
            Assert.Equal(distance, allocation.Distance, 1e-12);
            Assert.InRange(distance, 0, (prices.Sum() / capital) + (rate / (1 - rate) * turnover));
        }
    }

    [Theory]
    [InlineData(0, 1, 0, "The capital")]
    [InlineData(100, 0, 0, "The price of 'A'")]
    [InlineData(1e20, 1, 0, "more shares")]
    [InlineData(100, 1, 1, "cost rate")]
    [InlineData(100, 1, 0.5, "exceed")]
    public void BadInputIsRefused(double capital, double price, double rate, string words)
    {
        var problem = Problem([0, 3, -2, 0], rate);
        var weights = new AssetVector(["A"], [1]);

        Expect.Refused(words, () => new ShareAllocation(problem, weights, capital, Named([price, 1, 1, 1])));
    }

    private static PortfolioProblem Problem(double[] current, double rate) =>
        new(new ScenarioSet(Names, new double[2, 4]))
        {
            Current = current is null ? null : Named(current),
            CostRate = rate,
        };

    private static AssetVector Named(double[] values) => new(Names, values);

    // The first asset is always held, and each of the others in two draws of three.
    private static double[] RandomWeights(Random random, double total, bool mayBeShort)
    {
        double lowest = mayBeShort ? -0.3 : 0;
        double Other() => random.Next(3) == 0 ? 0 : random.NextDouble() + lowest;
        double[] sizes = [1 + random.NextDouble(), Other(), Other(), Other()];
        return Array.ConvertAll(sizes, size => total * size / sizes.Sum());
    }
}
