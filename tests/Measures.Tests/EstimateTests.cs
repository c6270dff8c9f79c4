using PortfolioOpt.Measures.Estimates;

namespace PortfolioOpt.Measures.Tests;

public class EstimateTests
{
    private static readonly double[][] Percent =
    [
        [1.2, -0.8, 2.1, 0.3, -1.7, 0.9, -0.2, 1.5],
        [2.5, -3.1, 4.4, -1.2, -2.6, 3.8, 0.7, 1.9],
        [-0.4, 0.6, 0.2, -0.9, 0.5, 1.1, -0.3, 0.8],
    ];

    // From sklearn.covariance.ledoit_wolf 1.2.1: the intensity, then the upper triangle by rows.
    [Theory]
    [InlineData(
        8,
        0.14905846414219392,
        new[]
        {
            1.6350068502398073e-4,
            2.368808500444168e-4,
            -7.445738438755797e-7,
            6.488697595003746e-4,
            2.1379906088427385e-5,
            7.87389304756446e-5,
        }
    )]
    [InlineData(
        3,
        0.2569230485336692,
        new[]
        {
            2.0997777080660097e-4,
            2.8616719042025583e-4,
            -2.1631795698242074e-5,
            8.539777954107543e-4,
            -6.159282286598697e-5,
            1.1337776711597798e-4,
        }
    )]
    public void TheCovarianceIsScikitLearns(int rows, double intensity, double[] upper)
    {
        Shrunk<CovarianceMatrix> shrunk = LedoitWolf.Shrink(History(rows));
        Close.To(intensity, shrunk.Intensity, 1e-12);
        Assert.All(new[] { (0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2) }.Zip(upper), cell =>
        {
            Close.To(cell.Second, shrunk.Estimate[cell.First.Item1, cell.First.Item2], 1e-12);
            Close.To(cell.Second, shrunk.Estimate[cell.First.Item2, cell.First.Item1], 1e-12);
        });
    }

    [Fact]
    public void WeightedRowsFollowTheDefinition()
    {
        ScenarioSet set = HalfLife.Weigh(History(8), 6);
        int[] rows = [.. Enumerable.Range(0, 8)];
        (int I, int J)[] cells = [.. Enumerable.Range(0, 9).Select(k => (k / 3, k % 3))];
        double Product(int s, (int I, int J) c) =>
            (set.ReturnsOf(c.I)[s] - set.Means.Values[c.I]) * (set.ReturnsOf(c.J)[s] - set.Means.Values[c.J]);
        double Sample((int, int) c) => rows.Sum(s => set.ProbabilityOf(s) * Product(s, c));
        double Target((int I, int J) c) => c.I == c.J ? cells.Where(d => d.I == d.J).Average(d => Sample(d)) : 0;
        double intensity =
            rows.Sum(s => cells.Sum(c => Math.Pow(set.ProbabilityOf(s) * (Product(s, c) - Sample(c)), 2)))
            / cells.Sum(c => Math.Pow(Sample(c) - Target(c), 2));

        Shrunk<CovarianceMatrix> shrunk = LedoitWolf.Shrink(set);
        Close.To(intensity, shrunk.Intensity, 1e-12);
        Assert.All(cells, c =>
            Close.To(double.Lerp(Sample(c), Target(c), intensity), shrunk.Estimate[c.I, c.J], 1e-12)
        );
    }

    [Fact]
    public void OneAssetHasNothingToShrinkToward()
    {
        var set = ScenarioSet.WrapColumns(
            ["A"],
            [
                [0.01, 0.03],
            ]
        );
        Assert.Equal(0, LedoitWolf.Shrink(set).Intensity);
        Close.To(1e-4, LedoitWolf.Shrink(set).Estimate[0, 0], 1e-12);
        Close.To(0.02, BayesStein.Shrink(set).Estimate["A"], 1e-12);
    }

    // Jorion's formula in NumPy with an explicit inverse. Three rows need the Ledoit-Wolf covariance.
    [Theory]
    [InlineData(8, 0, 0.9685733535821333, new[] { 0.0019643881601644772, 0.002086166415033711, 0.0018976065365265103 })]
    [InlineData(3, 0, 0.9207282657302165, new[] { 0.004249635742779171, 0.0045931465912815665, 0.003694733602890687 })]
    [InlineData(8, 6, 0.9589068165915472, new[] { 0.002118584229335127, 0.00231497762161983, 0.0020509627267494236 })]
    public void TheMeansAreJorions(int rows, double halfLife, double intensity, double[] means)
    {
        Shrunk<AssetVector> shrunk = BayesStein.Shrink(
            halfLife > 0 ? HalfLife.Weigh(History(rows), halfLife) : History(rows)
        );
        Close.To(intensity, shrunk.Intensity, 1e-12);
        Assert.All(means.Zip(shrunk.Estimate), pair => Close.To(pair.First, pair.Second.Value, 1e-12));
        Assert.Equal(rows == 3, shrunk.Notices.Any(notice => notice.Contains("Ledoit-Wolf")));
    }

    [Fact]
    public void CashKeepsItsMeanAndItsNewVolatilityIsPointedOut()
    {
        var set = ScenarioSet.WrapColumns(
            ["Cash", "A", "B", "C"],
            [
                [.. Enumerable.Repeat(0.0005, 8)],
                .. Columns(8),
            ]
        );
        Assert.Equal(
            [0.0005, .. BayesStein.Shrink(History(8)).Estimate.Values],
            BayesStein.Shrink(set).Estimate.Values.ToArray()
        );
        Assert.Contains("'Cash'", Assert.Single(BayesStein.Shrink(set).Notices));
        Assert.Contains("'Cash'", Assert.Single(LedoitWolf.Shrink(set).Notices));
    }

    [Fact]
    public void TwinsGetTheSameMean()
    {
        Shrunk<AssetVector> shrunk = BayesStein.Shrink(
            ScenarioSet.WrapColumns(["A", "B", "C", "Twin"], [.. Columns(8), Columns(8)[0]])
        );
        Assert.Equal(shrunk.Estimate["A"], shrunk.Estimate["Twin"]);
        Assert.Contains("Ledoit-Wolf", Assert.Single(shrunk.Notices));
    }

    [Fact]
    public void WeightHalvesWithAge()
    {
        ScenarioSet set = HalfLife.Weigh(History(3), 1);
        Assert.Equal([1.0 / 7, 2.0 / 7, 4.0 / 7], set.Probabilities.ToArray(), (a, b) => Math.Abs(a - b) < 1e-15);
        Close.To(49.0 / 21, HalfLife.EffectiveRows(set), 1e-14);
        Close.To((1.2 - 1.6 + 8.4) / 700, set.Means["A"], 1e-14);
    }

    [Fact]
    public void WhatCannotBeEstimatedIsRefused()
    {
        Assert.Contains(
            "probabilities of their own",
            Assert.Throws<InputException>(() => HalfLife.Weigh(HalfLife.Weigh(History(8), 2), 2)).Message
        );
        Assert.Contains("above 0", Assert.Throws<InputException>(() => HalfLife.Weigh(History(8), 0)).Message);
        Assert.Contains("no weight", Assert.Throws<InputException>(() => HalfLife.Weigh(History(8), 0.001)).Message);
        Assert.Contains("two scenarios", Assert.Throws<InputException>(() => LedoitWolf.Shrink(History(1))).Message);
        Assert.Contains("too few", Assert.Throws<InputException>(() => BayesStein.Shrink(History(2))).Message);
    }

    private static double[][] Columns(int rows) =>
        Array.ConvertAll(Percent, column => column[..rows].Select(value => value / 100).ToArray());

    private static ScenarioSet History(int rows) => ScenarioSet.WrapColumns(["A", "B", "C"], Columns(rows));
}
