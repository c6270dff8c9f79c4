using static System.FormattableString;

namespace PortfolioOpt.Data.Tests;

public class SplitTests
{
    private const int Rows = 120;
    private const int Day = 62;

    private static readonly string Date = Invariant($"{Given.Weekday(Day):O}");

    [Theory]
    [InlineData(3, 2)]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 1)]
    [InlineData(5, 1)]
    [InlineData(7, 1)]
    [InlineData(8, 1)]
    [InlineData(10, 1)]
    [InlineData(15, 1)]
    [InlineData(20, 1)]
    [InlineData(25, 1)]
    [InlineData(50, 1)]
    [InlineData(1, 2)]
    [InlineData(1, 10)]
    [InlineData(1, 25)]
    public void ASplitGetsOneWarningWithItsAssetDateAndRatio(int newShares, int oldShares)
    {
        double[][] returns = Calm();
        returns[1][Day] = ((1 + returns[1][Day]) * oldShares / newShares) - 1;
        var monthly = new ReadOptions { Frequency = Frequency.Monthly };
        var asReturns = new ReadOptions { Kind = DataKind.Returns };
        ScenarioData[] readings =
        [
            Given.Read(Table(Prices(returns))),
            Given.Read(Table(Prices(returns)), monthly),
            Given.Read(Table(returns), asReturns),
            Given.Read(Table(returns), asReturns with { Frequency = Frequency.Weekly }),
        ];
        Assert.All(readings, data =>
        {
            string warning = Assert.Single(data.Warnings);
            string[] words = ["'B'", Date, Invariant($" {newShares}-for-{oldShares} "), "adjusted for splits"];
            Assert.All(words, word => Assert.Contains(word, warning));
        });
        Assert.Equal(returns[1][Day], Given.Returns(readings[0], "B")[Day - 1], 1e-12);
    }

    [Fact]
    public void EverySplitOfAnAssetIsDated()
    {
        double[][] returns = Calm();
        returns[0][Day] = -0.5;
        returns[0][Day + 20] = -0.75;
        string warning = Assert.Single(Given.Read(Table(Prices(returns))).Warnings);
        Assert.Contains(Date, warning);
        Assert.Contains(Invariant($"{Given.Weekday(Day + 20):O}"), warning);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(Rows - 1)]
    public void ASplitIsFoundAtEitherEnd(int row)
    {
        double[][] returns = Calm();
        returns[2][row] = -0.505;
        Assert.Contains("2-for-1", Assert.Single(Given.Read(Table(Prices(returns))).Warnings));
    }

    [Fact]
    public void ASplitIsFoundAcrossAGapBeforeResampling()
    {
        double[][] returns = Calm();
        returns[1][Day] = -0.5;
        double[][] prices = Prices(returns);
        prices[1][Day - 1] = double.NaN;
        ScenarioData data = Given.Read(Table(prices), new() { Frequency = Frequency.Monthly });
        Assert.Contains(Date, Assert.Single(data.Warnings));
    }

    [Theory]
    [InlineData(-0.25)]
    [InlineData(-0.42)]
    [InlineData(-0.58)]
    [InlineData(0.5)]
    public void AMoveFarFromEveryRatioIsNoSplit(double move)
    {
        double[][] returns = Calm();
        returns[1][Day] = move;
        AssertNoSplit(returns);
    }

    [Theory]
    [InlineData(-0.08)]
    [InlineData(-0.2)]
    [InlineData(-0.5)]
    public void AFallThatOtherAssetsShareIsNoSplit(double others)
    {
        double[][] returns = Calm();
        returns[0][Day] = others;
        returns[1][Day] = -0.5;
        returns[2][Day] = others;
        AssertNoSplit(returns);
    }

    [Theory]
    [InlineData(-0.5, 8)]
    [InlineData(-0.9, 8)]
    [InlineData(1, 0.05)]
    public void AMoveThatChangesTheVolatilityIsNoSplit(double move, double factor)
    {
        double[][] returns = Calm();
        returns[1][Day] = move;
        for (int t = Day + 1; t < Day + 8; t++)
        {
            returns[1][t] *= factor;
        }

        AssertNoSplit(returns);
    }

    [Fact]
    public void OneWrongPriceIsNoSplit()
    {
        double[][] returns = Calm();
        returns[1][Day] = -0.5;
        returns[1][Day + 1] = 1;
        AssertNoSplit(returns);
    }

    [Fact]
    public void ADefaultAmongScenariosIsNoSplit()
    {
        string text = Given.Lines("Bond", Rows, t => t == Day ? "-0.5" : "0.01");
        Assert.Empty(Given.Read(text, new() { Kind = DataKind.Returns }).Warnings);
    }

    private static IEnumerable<string> SplitsIn(ScenarioData data) =>
        data.Warnings.Where(warning => warning.Contains("split", StringComparison.Ordinal));

    private static void AssertNoSplit(double[][] returns) => Assert.Empty(SplitsIn(Given.Read(Table(Prices(returns)))));

    // Three assets that move by 0.5% to 1.5% a day.
    private static double[][] Calm()
    {
        var random = new Random(1);
        double Move(int t) => (random.Next(2) == 0 ? -0.01 : 0.01) * (0.5 + random.NextDouble());
        return [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, Rows).Select(Move).ToArray())];
    }

    private static double[][] Prices(double[][] returns)
    {
        static double[] Compounded(double[] own)
        {
            double price = 100;
            return Array.ConvertAll(own, each => price *= 1 + each);
        }

        return Array.ConvertAll(returns, Compounded);
    }

    private static string Table(double[][] columns) =>
        Given.Daily("A,B,C", Rows, t => $"{columns[0][t]},{columns[1][t]},{columns[2][t]}");
}
