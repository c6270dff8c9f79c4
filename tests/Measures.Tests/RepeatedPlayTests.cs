using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures.Gambles;

namespace PortfolioOpt.Measures.Tests;

public class RepeatedPlayTests
{
    private static readonly Distribution Coin = Distribution.Of(new Outcomes([120, -100]));

    private static double ChanceOfNoLoss(double q, int rounds) =>
        Enumerable
            .Range(0, rounds + 1)
            .Where(wins => (wins * Math.Log(1 + (120 / q))) + ((rounds - wins) * Math.Log(1 - (100 / q))) >= -1e-9)
            .Sum(wins => Binomial.PMF(0.5, rounds, wins));

    private static void WithinFourErrors(double chance, double share, int paths) =>
        Assert.Equal(chance, share, 4 * Math.Sqrt(chance * (1 - chance) / paths));

    [Fact]
    public void SimpleSharesMeetTheBinomialChances()
    {
        var levels = SimpleShares.Simulate(Coin, new() { Paths = 1000 }, [0.8, 1, 1.2]).Levels;

        Assert.Equal([0.011, 0.504, 0.937], levels.Select(level => Math.Round(ChanceOfNoLoss(level.Q, 10_000), 3)));
        Assert.All(levels, level =>
        {
            double up = Math.Log(1 + (120 / level.Q));
            double down = Math.Log(1 - (100 / level.Q));
            WithinFourErrors(ChanceOfNoLoss(level.Q, 10_000), level.ShareAtOrAboveStart, 1000);

            // The median number of wins has a standard error of 1.25 · 50 / √1000, which is 2.
            Assert.Equal(5000 * (up + down), level.LogMedianWealth, 8 * (up - down));
            Assert.Equal(10_000 * Math.Log(1 + (10 / level.Q)), level.LogExpectedWealth, 1e-9);
        });
    }

    [Fact]
    public void APathBackAtItsStartCountsAndTheMeanOfShortPathsIsTheExpectation()
    {
        var level = SimpleShares.Simulate(Coin, new() { Paths = 20_000, Rounds = 2 }, [1]).Levels[0];

        WithinFourErrors(0.75, level.ShareAtOrAboveStart, 20_000);
        Assert.Equal(level.LogExpectedWealth, level.LogMeanWealth, 4 * 0.26 / Math.Sqrt(20_000));
    }

    [Fact]
    public void ALossOfQOrMoreIsRuin()
    {
        // R is the worst loss, 100, so at Q = 80 each round ruins with probability 20 / 400.
        var levels = SimpleShares
            .Simulate(Distribution.Uniform(-100, 300), new() { Paths = 5000, Rounds = 20 }, [0.8, 1])
            .Levels;

        WithinFourErrors(1 - Math.Pow(0.95, 20), levels[0].ShareRuined, 5000);
        Assert.Equal(double.NegativeInfinity, levels[0].LogMedianWealth);
        Assert.Equal(0, levels[1].ShareRuined);
    }

    [Fact]
    public void DrawsFollowAMixture()
    {
        var gamble = new TradingCosts(1, 0.1).ApplyTo(
            Distribution.Mixture(
                (0.2, Distribution.StudentT(4, 5, 10).AtLeast(-4)),
                (0.2, Distribution.Normal(9, 10).AtLeast(-9)),
                (0.3, Distribution.Beta(2, 3, -10, 30)),
                (0.3, Distribution.Lognormal(1, 1, -2))
            )
        );

        WithinFourErrors(
            1 - gamble.ProbabilityAtMost(0),
            SimpleShares.Simulate(gamble, new() { Paths = 50_000, Rounds = 1 }, [2]).Levels[0].ShareAtOrAboveStart,
            50_000
        );
    }

    [Fact]
    public void TheResultDependsOnTheSeedAndNotOnTheThreads()
    {
        var small = new RepeatedPlayOptions { Paths = 200, Rounds = 300 };
        double[] Run(int seed, int threads)
        {
            var levels = SimpleShares.Simulate(Coin, small with { Seed = seed, Threads = threads }).Levels;
            return [.. levels.SelectMany(level => level.LogMedianWealthByRound.Append(level.LogMeanWealth))];
        }

        Assert.Equal(Run(1, 1), Run(1, 4));
        Assert.NotEqual(Run(1, 1), Run(2, 1));
    }

    [Fact]
    public void APathThatFailsOrIsCancelledEndsThePlayWithItsOwnException()
    {
        var options = new RepeatedPlayOptions { Paths = 50, Threads = 2 };
        using var source = new CancellationTokenSource();
        void CancelAndDraw(int path, Func<int, ReadOnlySpan<double>> draw)
        {
            source.Cancel();
            draw(1);
        }

        Assert.Throws<InputException>(() =>
            options.ForEachPath(Coin, (_, _) => throw new InputException("No."), default)
        );
        Assert.Throws<OperationCanceledException>(() => options.ForEachPath(Coin, CancelAndDraw, source.Token));
    }

    [Fact]
    public void RejectingBelowTheRiskinessKeepsWealthPositive()
    {
        var options = new RepeatedPlayOptions { Paths = 2000, Rounds = 500 };
        var coin = AcceptOrReject.Simulate(Coin, 600, options);

        Assert.Equal((500, 0), (coin.WithRule.LowestWealth, coin.WithRule.ShareRuined));
        Assert.True(coin.WithRule.MeanWealth > 600 && coin.WithoutRule.ShareRuined > 0.2);
        Assert.Equal(new PlayRecord(599, 0, 1, 599, 599), AcceptOrReject.Simulate(Coin, 599, options).WithRule);
        Assert.True(AcceptOrReject.Simulate(Distribution.Uniform(-100, 200), 101, options).WithRule.LowestWealth > 0);

        // Steps of 1 that go up with probability 0.6 fall from 3 to 0 with probability (0.4 / 0.6)³.
        WithinFourErrors(
            8.0 / 27,
            AcceptOrReject
                .Simulate(Distribution.Of(new Outcomes([1, -1], [0.6, 0.4])), 3, options)
                .WithoutRule.ShareRuined,
            2000
        );
    }

    [Fact]
    public void AGambleWithNoRiskinessIsNotSimulated()
    {
        Assert.Contains(
            "no bound",
            Assert.Throws<InputException>(() => SimpleShares.Simulate(Distribution.Normal(1, 1))).Message
        );
        Assert.Contains(
            "never loses",
            Assert.Throws<InputException>(() => AcceptOrReject.Simulate(Distribution.Uniform(0, 1))).Message
        );
        Assert.Contains(
            "paths is 0",
            Assert.Throws<InputException>(() => new RepeatedPlayOptions { Paths = 0 }).Message
        );
    }

    [Fact]
    public void CostsRaiseTheRiskiness()
    {
        var gamble = Distribution.Of(new Outcomes([200, -100]));

        Assert.Equal(360, new TradingCosts(20).ApplyTo(gamble).Risk("fh"), 1e-9);
        Assert.Equal(double.PositiveInfinity, new TradingCosts(50).ApplyTo(gamble).Risk("fh"));
        Assert.Equal(175.0 * 115 / 60, new TradingCosts(5, 0.1).ApplyTo(gamble).Risk("fh"), 1e-9);
        Assert.Contains("below 1", Assert.Throws<InputException>(() => new TradingCosts(0, 1)).Message);

        var byParts = Distribution.Mixture((0.4, Distribution.Uniform(-115, -5)), (0.6, Distribution.Uniform(-5, 130)));
        var net = new TradingCosts(5, 0.1).ApplyTo(Distribution.Uniform(-100, 150));
        Assert.All(["fh", "aumann-serrano", "es:0.5", "volatility", "entropic:0.1"], measure =>
            Close.To(byParts.Risk(measure), net.Risk(measure), 1e-12)
        );
    }

    [Fact]
    public void TheRiskOfACapitalScalesAsStated()
    {
        var risk = CapitalRisk.Of(new Outcomes([0.012, -0.01], [0.5, 0.5]), 10_000, 9, new ValueAtRisk(0.01));

        Assert.Equal(10_000 * ((2.326348 * 0.011 * 3) - (0.001 * 9)), risk.NormalValueAtRisk, 1e-3);
        Assert.Equal(300, risk.HistoricalValueAtRisk, 1e-10);
        Assert.Equal(600, risk.FosterHart.Value, 1e-9);
    }
}
