namespace PortfolioOpt.Measures.Tests;

/// <summary>Bonds, loans and four kinds of fund, whose figures are known.</summary>
public class WorkedValueTests
{
    private static readonly Distribution Equity = Distribution.Normal(0.12, 0.20);
    private static readonly Distribution Bonds = Distribution.Normal(0.06, 0.12);
    private static readonly Distribution HedgeFund = Distribution.Mixture(
        (0.025, Distribution.Normal(-0.5, 0.05)),
        (0.975, Distribution.Normal(0.1, 0.05))
    );
    private static readonly Distribution ProtectedFund = Equity.Plus(-0.03).AtLeast(0).Times(0.4);

    private static Outcomes Loan(double amount, double rate, double defaultProbability) =>
        new([amount * rate, -amount], [1 - defaultProbability, defaultProbability]);

    [Fact]
    public void UpTo400BondsVaRHasFalseMinimaAndESFalls()
    {
        List<double> valueAtRisk = [double.PositiveInfinity];
        List<double> shortfall = [double.PositiveInfinity];
        Outcomes bond = Loan(1, 0.05, 0.007);
        Outcomes sum = new([0]);
        for (int n = 1; n <= 400; n++)
        {
            sum = Independent.Sum(sum, bond);
            var portfolio = sum.Map(x => x / n);
            Assert.Equal(n + 1, portfolio.Count);
            Assert.True(portfolio.Risk("fh") >= 1, $"{n} bonds");
            valueAtRisk.Add(portfolio.Risk("var:0.01"));
            shortfall.Add(portfolio.Risk("es:0.01"));
        }

        Assert.Equal(
            [1, 21, 63, 118, 184, 256, 334],
            Enumerable
                .Range(1, 399)
                .Where(n => valueAtRisk[n] < valueAtRisk[n - 1] && valueAtRisk[n] < valueAtRisk[n + 1])
        );
        Assert.All(Enumerable.Range(1, 400), n => Assert.True(shortfall[n] < shortfall[n - 1]));
        Assert.Equal(-0.0118398190, shortfall[100], 1e-10);
    }

    [Fact]
    public void ProbabilitiesThatUnderflowKeepTheirWeightInExponentialMeasures()
    {
        // Both measures of a sum of independent copies follow from those of one copy. The worst case has probability
        // 1e-1293.
        var bond = Loan(1, 0.05, 0.007);
        var sum = Independent.Sum(Enumerable.Repeat(bond, 600));

        Assert.Equal(600, sum.WorstLoss);
        Close.To(bond.Risk("aumann-serrano"), sum.Risk("aumann-serrano"), 1e-11);
        Close.To(600 * bond.Risk("entropic:10"), sum.Risk("entropic:10"), 1e-12);
    }

    [Fact]
    public void SplittingALoanRaisesVaRAndLowersES()
    {
        var one = Loan(100_000, 0, 0.008);
        var two = Independent.Sum(Loan(50_000, 0, 0.008), Loan(50_000, 0, 0.008));

        Assert.Equal(0, one.Risk("var:0.01"));
        Assert.Equal(80_000, one.Risk("es:0.01"), 1e-8);
        Assert.Equal(800, one.Risk("tce:0.01"), 1e-8);
        Assert.Equal(44_394.6188, one.Risk("expectile:0.01"), 5e-5);
        Assert.Equal(50_000, two.Risk("var:0.01"));
        Assert.Equal(50_320, two.Risk("es:0.01"), 1e-8);
    }

    [Fact]
    public void VaRPrefersOneBondToAHundred()
    {
        Assert.Equal(-20_000, Loan(1e6, 0.02, 0.01).Risk("var"));
        Assert.Equal(10_600, Independent.Sum(Enumerable.Repeat(Loan(1e4, 0.02, 0.01), 100)).Risk("var"));
    }

    [Fact]
    public void VaRMissesARareLargeLoss()
    {
        Outcomes first = new([-100, 1000], [0.011, 0.989]);
        Outcomes second = new([-100_000, 100], [0.009, 0.991]);
        Outcomes sum = Independent.Sum(first, second);

        Assert.Equal([100, -100, 0], new[] { first, second, sum }.Select(x => x.Risk("var:0.01")));
        Assert.Equal(89_110.89, sum.Risk("es:0.01"), 1e-8);
    }

    [Fact]
    public void TheStandardNormalMeetsItsTable()
    {
        var normal = Distribution.Normal(0, 1);

        Assert.Equal(2.326348, normal.Risk("var:0.01"), 5e-7);
        Assert.Equal(2.337803, normal.Risk("es:0.025"), 5e-7);
        Assert.Equal(1.140171, normal.Risk("expectile:0.05"), 5e-7);
        Assert.Equal(1.717437, normal.Risk("expectile:0.01"), 5e-7);
    }

    [Fact]
    public void FourAssetsMeetTheirDeviationsAndShortfalls()
    {
        (Distribution Asset, double Deviation, double Shortfall)[] table =
        [
            (Equity, 0.2, 0.413043),
            (Bonds, 0.12, 0.259826),
            (HedgeFund, 0.106184, 0.548293),
            (ProtectedFund, 0.058342, 0),
        ];

        foreach (var (asset, deviation, shortfall) in table)
        {
            Assert.Equal(deviation, asset.Risk("volatility"), 5e-7);
            Assert.Equal(shortfall, asset.Risk("es:0.01"), 5e-7);
        }

        Assert.Equal(0.053093, ProtectedFund.Mean, 5e-7);
        Assert.All(["worst", "var", "es", "tce", "fh", "aumann-serrano", "entropic-var", "semideviation"], measure =>
            Assert.Equal(0, ProtectedFund.Risk(measure))
        );
    }

    [Fact]
    public void TheLeastVarianceMixOfTheFourCanLoseAndTheProtectedFundCannot()
    {
        // Independent assets are held in inverse proportion to their variances.
        double[] precisions =
        [
            .. new[] { Equity, Bonds, HedgeFund, ProtectedFund }.Select(asset =>
                Math.Pow(asset.Risk("volatility"), -2)
            ),
        ];
        double[] w = [.. precisions.Select(precision => precision / precisions.Sum())];
        Assert.Equal([0.0524, 0.1456, 0.1860, 0.6160], w.Select(weight => Math.Round(weight, 4)));

        // The first three add up to a mixture of two normals; the protected fund is taken at 200 of its quantiles.
        double[] protectedFund = [.. Enumerable.Range(0, 200).Select(i => ProtectedFund.Quantile((i + 0.5) / 200))];
        Distribution Mix(double[] weights)
        {
            double mean = (0.12 * weights[0]) + (0.06 * weights[1]);
            double deviation = double.Hypot(double.Hypot(0.2 * weights[0], 0.12 * weights[1]), 0.05 * weights[2]);
            var others = Distribution.Mixture(
                (0.025, Distribution.Normal(mean - (0.5 * weights[2]), deviation)),
                (0.975, Distribution.Normal(mean + (0.1 * weights[2]), deviation))
            );
            return Distribution.Mixture(protectedFund.Select(x => (1.0 / 200, others.Plus(weights[3] * x))));
        }

        Assert.Equal(0.047, Mix(w).ProbabilityAtMost(0), 5e-4);

        // ES is convex, so once it has risen on a line out of the protected fund, it goes on rising.
        double[][] directions =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
            [0.14, 0.38, 0.48],
            [0.3, 0.5, 0.2],
        ];
        Assert.All(directions, d =>
            Assert.True(
                Mix([0.001 * d[0], 0.001 * d[1], 0.001 * d[2], 0.999]).Risk("es:0.01") > ProtectedFund.Risk("es:0.01")
            )
        );
    }
}
