namespace PortfolioOpt.Measures.Tests;

public class ContinuousGambleTests
{
    private static void Check(Distribution gamble, double value, RiskinessCase expected)
    {
        var riskiness = new FosterHart().Solve(gamble);
        Close.To(value, riskiness.Value, 0, 5e-7);
        Assert.Equal(expected, riskiness.Case);
    }

    [Theory]
    [InlineData(100, double.PositiveInfinity, RiskinessCase.MeanNotPositive)]
    [InlineData(120, 204.733501, RiskinessCase.Root)]
    [InlineData(150, 112.645444, RiskinessCase.Root)]
    [InlineData(171.828182, 100, RiskinessCase.Root)]
    [InlineData(171.828183, 100, RiskinessCase.WorstLoss)]
    [InlineData(1000, 100, RiskinessCase.WorstLoss)]
    public void Uniform(double high, double value, RiskinessCase expected) =>
        Check(Distribution.Uniform(-100, high), value, expected);

    [Theory]
    [InlineData(1, 100, RiskinessCase.WorstLoss)]
    [InlineData(3.5, 168.972033, RiskinessCase.Root)]
    [InlineData(4, double.PositiveInfinity, RiskinessCase.MeanNotPositive)]
    [InlineData(5, double.PositiveInfinity, RiskinessCase.MeanNotPositive)]
    public void Beta(double b, double value, RiskinessCase expected) =>
        Check(Distribution.Beta(2, b, -100, 200), value, expected);

    [Fact]
    public void TheBetaLeavesTheWorstLossAtItsThreshold()
    {
        Assert.Equal(RiskinessCase.WorstLoss, new FosterHart().Solve(Distribution.Beta(2, 3.0695625, -100, 200)).Case);
        Assert.Equal(RiskinessCase.Root, new FosterHart().Solve(Distribution.Beta(2, 3.0695635, -100, 200)).Case);
    }

    [Fact]
    public void ShiftedLognormal()
    {
        Check(Distribution.Lognormal(1, 2, -10), 47.421668, RiskinessCase.Root);
        Check(Distribution.Lognormal(1, 2, -Math.E - 1e-9), Math.E, RiskinessCase.Root);
        Check(Distribution.Lognormal(1, 2, -Math.E + 1e-9), Math.E, RiskinessCase.WorstLoss);
        Check(Distribution.Lognormal(1, 2, -1), 1, RiskinessCase.WorstLoss);
        Check(Distribution.Lognormal(1, 2, 0), 0, RiskinessCase.NoLoss);
        Check(Distribution.Lognormal(1, 2, -Math.Exp(3)), double.PositiveInfinity, RiskinessCase.MeanNotPositive);
    }

    [Fact]
    public void AMeanNearZeroKeepsItsDigits()
    {
        // For a symmetric gamble with a small mean m, R = variance / 2m to within m².
        double mean = Math.ScaleB(1, -30);

        Close.To(1 / (6 * mean), Distribution.Uniform(mean - 1, mean + 1).Risk("fh"), 1e-12);
    }

    [Fact]
    public void AnAtomAtTheWorstLossAlwaysGivesARoot() =>
        Check(
            Distribution.Mixture((1e-9, Distribution.Constant(-100)), (1 - 1e-9, Distribution.Uniform(-100, 1000))),
            100,
            RiskinessCase.Root
        );

    [Theory]
    [InlineData(150, 1)]
    [InlineData(250, 1)]
    [InlineData(300, 2)]
    public void FinerDiscretisationsFallToTheContinuousValue(double high, double b)
    {
        // Each cell's probability is put at its lower end, so that halving the cells improves the gamble.
        var gamble = Distribution.Beta(1, b, -100, high);
        double Gap(int cells)
        {
            double[] edges = [.. Enumerable.Range(0, cells + 1).Select(i => -100 + ((high + 100) * i / cells))];
            double[] masses =
            [
                .. edges.Zip(edges.Skip(1), (from, to) =>
                    gamble.ProbabilityAtMost(to) - gamble.ProbabilityAtMost(from)
                ),
            ];
            return (new Outcomes(edges.AsSpan(..^1), masses).Risk("fh") / gamble.Risk("fh")) - 1;
        }

        double[] gaps = [.. Enumerable.Range(3, 7).Select(power => Gap(1 << (2 * power)))];
        Assert.All(gaps.Zip(gaps.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First / 3));
        Assert.InRange(gaps[^1], 0, 1e-4);
    }
}
