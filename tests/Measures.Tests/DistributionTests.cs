using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Measures.Tests;

public class DistributionTests
{
    private static readonly string[] OrderFree =
    [
        .. MeasureCatalog.Names.Except(["cdar", "max-drawdown"]),
        "semideviation:mean",
    ];

    [Theory]
    [InlineData(0.01, 0.04)]
    [InlineData(3e8, 1e9)]
    [InlineData(1e-9, 1)]
    [InlineData(50, 1)]
    public void TheNormalMeetsItsClosedForms(double mean, double deviation)
    {
        var x = Distribution.Normal(mean, deviation);
        double z = Normal.InvCDF(0, 1, 0.01);

        Close.To(-mean - (z * deviation), x.Risk("var:0.01"), 1e-13);
        Close.To(-mean + (deviation * Normal.PDF(0, 1, z) / 0.01), x.Risk("es:0.01"), 1e-13);
        Close.To(x.Risk("es:0.01"), x.Risk("tce:0.01"), 1e-13);
        Close.To(deviation * Math.Sqrt(2 / Math.PI), x.Risk("mad"), 1e-13);
        Close.To(deviation / Math.Sqrt(2), x.Risk("semideviation:mean"), 1e-13);
        Close.To(-mean + (5 * deviation * deviation), x.Risk("entropic:10"), 1e-13);
        Close.To(-mean + (deviation * Math.Sqrt(-2 * Math.Log(0.01))), x.Risk("entropic-var:0.01"), 1e-13);
        Close.To(deviation * deviation / (2 * mean), x.Risk("aumann-serrano"), 1e-12);
        Assert.Equal(RiskinessCase.UnboundedLoss, new FosterHart().Solve(x).Case);

        // φ(p) = 2(1 - p) gives the expected worse of two draws.
        Close.To(-mean + (deviation / Math.Sqrt(Math.PI)), Spectral.From(p => 2 * (1 - p)).Evaluate(x), 1e-12);
    }

    [Fact]
    public void StudentsTMeetsItsClosedForms()
    {
        // With two degrees of freedom, the quantile is (2p - 1) / √(2p(1 - p)), and the expectile equals it.
        var two = Distribution.StudentT(2);
        Close.To(0.9 / Math.Sqrt(0.095), two.Risk("var"), 1e-13);
        Close.To(0.9 / Math.Sqrt(0.095), two.Risk("expectile"), 1e-13);
        Close.To(Math.Sqrt(2 * 0.95 / 0.05), two.Risk("es"), 1e-13);
        Close.To(Math.Sqrt(2 * 0.95 / 0.05), Spectral.From(p => p < 0.05 ? 20 : 0).Evaluate(two), 1e-10);
        Assert.All(
            ["volatility", "semideviation", "entropic", "entropic-var", "aumann-serrano", "worst", "fh"],
            measure =>
            {
                Assert.Equal(double.PositiveInfinity, two.Plus(1).Risk(measure));
                Assert.Contains("infinite because", MeasureCatalog.Parse(measure).Explain(two.Plus(1)));
            }
        );

        Assert.Equal(1 - (2 * 3.364930), -Distribution.StudentT(5, 1, 2).Risk("var:0.01"), 1e-6);
        Close.To(Math.Sqrt(2.01 / 0.01 / 2), Distribution.StudentT(2.01).Risk("semideviation"), 1e-12);
        Assert.Contains(
            "too heavy",
            Assert.Throws<InputException>(() => Distribution.StudentT(1.01).Risk("spectral")).Message
        );
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(2)]
    [InlineData(8)]
    public void TheLognormalMeetsItsClosedForms(double sigma)
    {
        var x = Distribution.Lognormal(1, sigma);
        double mean = Math.Exp(1 + (sigma * sigma / 2));

        Close.To(-mean * Normal.CDF(0, 1, Normal.InvCDF(0, 1, 0.05) - sigma) / 0.05, x.Risk("es"), 1e-12);
        Close.To(2 * mean * SpecialFunctions.Erf(sigma / Math.Sqrt(8)), x.Risk("mad"), 1e-11);
        Close.To(x.Risk("volatility"), x.AtLeast(x.Quantile(1e-20)).Risk("volatility"), 1e-11);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(10)]
    [InlineData(1e9)]
    public void TheUniformMeetsItsClosedForms(double k)
    {
        var x = Distribution.Uniform(0, 1);

        Assert.Equal(Math.Log((1 - Math.Exp(-k)) / k) / k, new Entropic(k).Evaluate(x), 1e-10 / Math.Max(k * 1e3, 1));
        Close.To(-(1 / k) + (1 / (Math.Exp(k) - 1)), new Spectral(k).Evaluate(x), 1e-9);
        Assert.Equal(-1 / (1 + Math.Sqrt(19)), x.Risk("expectile"), 1e-14);
    }

    [Theory]
    [InlineData(0.05, 0.05)]
    [InlineData(0.5, 3)]
    [InlineData(0.05, 1e4)]
    [InlineData(1e4, 1e4)]
    public void TheBetaMeetsItsClosedForms(double a, double b)
    {
        var x = Distribution.Beta(a, b);
        double mean = a / (a + b);

        Close.To(
            2 * Math.Exp((a * Math.Log(mean)) + (b * Math.Log(1 - mean)) - SpecialFunctions.BetaLn(a, b)) / (a + b),
            x.Risk("mad"),
            1e-10
        );
        Close.To(0.3, Beta.CDF(a, b, x.Quantile(0.3)), 1e-10);

        // The expected worse of two draws lies half the mean difference below the mean.
        double halfDifference =
            2
            / (a + b)
            * Math.Exp(
                SpecialFunctions.BetaLn(a + b, a + b) - SpecialFunctions.BetaLn(a, a) - SpecialFunctions.BetaLn(b, b)
            );
        Close.To(3 + halfDifference - mean, Spectral.From(p => 2 * (1 - p)).Evaluate(x.Plus(-3)), 1e-10);
    }

    [Fact]
    public void EveryMeasureOfAMixtureIsTheLimitOfFineCells()
    {
        var x = Distribution.Mixture(
            (0.02, Distribution.Constant(-0.3)),
            (0.28, Distribution.Beta(2, 3, -0.2, 0.4)),
            (0.3, Distribution.StudentT(12, 0.05, 0.05).AtLeast(-0.06)),
            (0.2, Distribution.Uniform(-0.1, 0.2)),
            (0.2, Distribution.Lognormal(-2, 0.3, -0.1))
        );
        double[] points = [.. Enumerable.Range(-30_000, 150_000).Select(i => i / 1e5)];
        double[] upTo = [0, .. points.Select(point => x.ProbabilityAtMost(point + 0.5e-5))];
        var cells = new Outcomes(points, points.Select((_, i) => Math.Max(upTo[i + 1] - upTo[i], 0)).ToArray());

        Assert.Equal(cells.Mean, x.Mean, 1e-9);
        Assert.All(OrderFree, measure =>
            Assert.Equal(cells.Risk(measure), x.Risk(measure), measure is "var" or "tce" ? 1e-5 : 1e-8)
        );
    }

    [Fact]
    public void AQuantileAtAGapOrAnAtomFollowsItsConvention()
    {
        var gap = Distribution.Mixture((1 - 0.95, Distribution.Uniform(-3, -2)), (0.95, Distribution.Uniform(1, 2)));
        var atom = Distribution.Mixture(
            (0.01, Distribution.Constant(-7)),
            (0.04, Distribution.Constant(-5)),
            (0.95, Distribution.Uniform(1, 2))
        );

        Assert.Equal(-1, new ValueAtRisk(0.05).Evaluate(gap), 1e-15);
        Assert.Equal(2, new ValueAtRisk(0.05, QuantileConvention.Lower).Evaluate(gap), 1e-15);
        Assert.Equal(5, new ValueAtRisk(0.05, QuantileConvention.Lower).Evaluate(atom));
        Assert.Equal(6, atom.Risk("es:0.02"), 1e-14);
        Assert.Equal(5.4, atom.Risk("tce:0.02"), 1e-14);

        // Between two far peaks of equal weight, the median is where their tails of 1e-89 balance.
        Assert.Equal(
            -20,
            Distribution.Mixture((0.5, Distribution.Normal(-40, 1)), (0.5, Distribution.Normal(0, 1))).Quantile(0.5),
            1e-12
        );
    }

    [Fact]
    public void BadParametersAndPathMeasuresAreRefused()
    {
        static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;

        Assert.Contains("standard deviation is 0", Refusal(() => Distribution.Normal(0, 0)));
        Assert.Contains("mean is NaN", Refusal(() => Distribution.Normal(double.NaN, 1)));
        Assert.Contains("above 1", Refusal(() => Distribution.StudentT(1)));
        Assert.Contains("lower one first", Refusal(() => Distribution.Uniform(2, 1)));
        Assert.Contains("second shape", Refusal(() => Distribution.Beta(1, -1)));
        Assert.Contains("another unit", Refusal(() => Distribution.Uniform(-1e308, 1e308)));
        Assert.Contains("sum to 0.9", Refusal(() => Distribution.Mixture((0.9, Distribution.Constant(1)))));
        Assert.Contains("no components", Refusal(() => Distribution.Mixture()));
        Assert.Contains("list of outcomes", Refusal(() => Distribution.Normal(0, 1).Risk("cdar")));
    }
}
