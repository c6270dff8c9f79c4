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
        var allocation = new ShareAllocation(
            Problem(null, 0),
            new AssetVector(Names, weights),
            1000,
            new AssetVector(Names, prices)
        );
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
            new AssetVector(Names, [1, 1, 1, 1])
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
            new AssetVector(Names, [1, 1, 4, 1])
        );
        Assert.Equal([0, -43, 10, 0], allocation.Positions.Select(position => position.Change));
    }

    [Fact]
    public void NoAllocationOverspendsOrStraysFurtherThanItsCostsAndOneShareEach()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double[] Draw(double total)
            {
                double[] raw =
                [
                    .. Names.Select(
                        (_, j) =>
                            j == 0 ? 1 + random.NextDouble()
                            : random.Next(3) == 0 ? 0
                            : random.NextDouble() - (trial % 2 * 0.3)
                    ),
                ];
                return Array.ConvertAll(raw, weight => total * weight / raw.Sum());
            }

            double[] wanted = Draw(1);
            double[] current = Draw(random.Next(4) / 2.0);
            double[] prices = [.. Names.Select(_ => Math.Pow(10, (5 * random.NextDouble()) - 2))];
            double capital = Math.Pow(10, 2 + (6 * random.NextDouble()));
            double rate = random.Next(3) * 0.01;
            var allocation = new ShareAllocation(
                Problem(current, rate),
                new AssetVector(Names, wanted),
                capital,
                new AssetVector(Names, prices)
            );

            double[] values = [.. allocation.Positions.Select((position, j) => position.Shares * prices[j])];
            double cost = rate * values.Select((value, j) => Math.Abs(value - (current[j] * capital))).Sum();
            Assert.Equal(capital, values.Sum() + cost + allocation.Cash, 1e-12 * capital);
            Assert.True(allocation.Cash >= 0 && allocation.Cash <= 1.03 * prices.Sum());
            Assert.All(values.Zip(wanted), pair =>
                Assert.True(pair.First == 0 || Math.Sign(pair.First) == Math.Sign(pair.Second))
            );
            double distance = values.Select((value, j) => Math.Abs((value / capital) - wanted[j])).Sum();
            Assert.Equal(distance, allocation.Distance, 1e-12);
            Assert.True(
                distance
                    <= (prices.Sum() / capital)
                        + (rate / (1 - rate) * wanted.Zip(current, (a, b) => Math.Abs(a - b)).Sum())
            );
        }
    }

    [Theory]
    [InlineData(0, 1, 0, "The capital")]
    [InlineData(100, 0, 0, "The price of 'A'")]
    [InlineData(1e20, 1, 0, "more shares")]
    [InlineData(100, 1, 1, "cost rate")]
    [InlineData(100, 1, 0.5, "exceed")]
    public void BadInputIsRefused(double capital, double price, double rate, string words) =>
        Assert.Contains(
            words,
            Assert
                .Throws<InputException>(() =>
                    new ShareAllocation(
                        Problem([0, 3, -2, 0], rate),
                        new AssetVector(["A"], [1]),
                        capital,
                        new AssetVector(Names, [price, 1, 1, 1])
                    )
                )
                .Message
        );

    private static PortfolioProblem Problem(double[] current, double rate) =>
        new(new ScenarioSet(Names, new double[2, 4]))
        {
            Current = current is null ? null : new AssetVector(Names, current),
            CostRate = rate,
        };
}
