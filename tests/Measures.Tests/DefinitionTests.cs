using MathNet.Numerics.Statistics;

namespace PortfolioOpt.Measures.Tests;

/// <summary>Each measure against its definition, written as a plain loop.</summary>
public class DefinitionTests
{
    [Fact]
    public void DeviationsAndTheWorstCaseMeetTheirDefinitions()
    {
        foreach (var x in Positions.Seeded(1, 200))
        {
            double mean = x.Expect(v => v);

            // The margin keeps a probability of 0.2 but for rounding from counting as more.
            double boundary = x.Values.ToArray().Where(z => x.Expect(v => v <= z ? 1 : 0) > 0.2 + 1e-12).Min();
            Close.To(x.Expect(v => Math.Abs(v - mean)), x.Risk("mad"), 1e-12, 1e-16);
            Close.To(
                Math.Sqrt(x.Expect(v => Math.Pow(Math.Min(v - mean, 0), 2))),
                x.Risk("semideviation:mean"),
                1e-12,
                1e-16
            );
            Close.To(Math.Sqrt(x.Expect(v => Math.Pow(Math.Min(v - 0.01, 0), 2))), x.Risk("semivariance:1%"), 1e-12);
            Close.To(
                -x.Expect(v => v <= boundary ? v : 0) / x.Expect(v => v <= boundary ? 1 : 0),
                x.Risk("tce:0.2"),
                1e-12,
                1e-16
            );
            Assert.Equal(-x.Values.ToArray().Where((_, s) => x.ProbabilityOf(s) > 0).Min(), x.Risk("worst"));
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.05)]
    [InlineData(0.5)]
    public void TheExpectileBalancesGainsAndLosses(double tau)
    {
        foreach (var x in Positions.Seeded(2, 200))
        {
            double e = -new Expectile(tau).Evaluate(x);
            Assert.Equal(tau * x.Expect(v => Math.Max(v - e, 0)), (1 - tau) * x.Expect(v => Math.Max(e - v, 0)), 1e-16);
        }
    }

    [Fact]
    public void TheExponentialMeasuresMeetTheirDefinitions()
    {
        int withFiniteRiskiness = 0;
        foreach (var x in Positions.Seeded(3, 30, longest: 30))
        {
            Close.To(Math.Log(x.Expect(v => Math.Exp(-10 * v))) / 10, x.Risk("entropic"), 1e-12, 1e-15);
            Close.To(Math.Log(x.Expect(v => Math.Exp(-300 * v))) / 300, x.Risk("entropic:300"), 1e-12, 1e-15);
            if (x.WorstLoss > 0 && x.Mean > 1e-9)
            {
                double riskiness = x.Risk("aumann-serrano");
                Assert.True(x.Expect(v => Math.Exp(-v / (riskiness * (1 - 1e-7)))) > 1);
                Assert.True(x.Expect(v => Math.Exp(-v / (riskiness * (1 + 1e-7)))) < 1);
                withFiniteRiskiness++;
            }

            double Bound(double z) =>
                x.WorstLoss + (z * Math.Log(x.Expect(v => Math.Exp(-(v + x.WorstLoss) / z)) / 0.2));
            double low = 0;
            double high = 10;
            for (int step = 0; step < 100; step++)
            {
                double third = (high - low) / 3;
                (low, high) = Bound(low + third) < Bound(high - third) ? (low, high - third) : (low + third, high);
            }

            Assert.Equal(Bound(high), x.Risk("entropic-var:0.2"), 1e-13);
        }

        Assert.InRange(withFiniteRiskiness, 15, 30);
    }

    [Fact]
    public void ExponentialsNeitherOverflowNorLoseASmallMean()
    {
        Assert.Equal(1e6 + (Math.Log(0.5) / 10), new Outcomes([-1e6, 1e6]).Risk("entropic"), 1e-9);
        Close.To(0.5e-12, new Outcomes([-1, 1]).Risk("entropic:1e-12"), 1e-12);
        Close.To(1 / Math.Log(2), new Outcomes([-1, 1e12]).Risk("aumann-serrano"), 1e-13);

        // With mean m and deviation 1, log cosh(1/R) = m/R gives R = 1/2m - m/3 + ...
        double mean = Math.ScaleB(1, -30);
        Close.To(1 / (2 * mean), new Outcomes([mean - 1, mean + 1]).Risk("aumann-serrano"), 1e-12);
        Assert.Equal(double.PositiveInfinity, new Outcomes([0.1, 0.2, -0.3]).Risk("aumann-serrano"));
        Assert.Equal(0, new Outcomes([0, 1]).Risk("aumann-serrano"));
    }

    [Fact]
    public void DrawdownsStartFromAPeakOfZero()
    {
        // The running sums are -2, 1, 0, -4, 1, so the drawdowns are 2, 0, 1, 5, 0.
        double[] returns = [-2, 3, -1, -4, 5];

        Assert.Equal(5, new Outcomes(returns).Risk("max-drawdown"));
        Assert.Equal((5 + (0.5 * 2)) / 1.5, new Outcomes(returns).Risk("cdar:0.3"), 1e-14);
        Assert.Equal(
            ((0.1 * 5) + (0.2 * 2)) / 0.3,
            new Outcomes(returns, [0.3, 0.2, 0.2, 0.1, 0.2]).Risk("cdar:0.3"),
            1e-14
        );
        Assert.Equal(0, new Outcomes([1, 2]).Risk("max-drawdown"));
    }

    [Theory]
    [InlineData(QuantileConvention.Excel, QuantileDefinition.R7)]
    [InlineData(QuantileConvention.Matlab, QuantileDefinition.R5)]
    public void InterpolationsAgreeWithMathNet(QuantileConvention interpolation, QuantileDefinition definition)
    {
        foreach (var x in Positions.Seeded(4, 200).Where(x => x.IsSample).Append(new Outcomes([3])))
        {
            foreach (double alpha in new[] { 0.01, 0.05, 0.25, 0.5 })
            {
                Assert.Equal(
                    -x.Values.ToArray().QuantileCustom(alpha, definition),
                    new InterpolatedValueAtRisk(alpha, interpolation).Evaluate(x),
                    1e-14
                );
            }
        }

        Assert.Contains(
            "equally likely",
            Assert
                .Throws<InputException>(() =>
                    new InterpolatedValueAtRisk(0.05, interpolation).Evaluate(new Outcomes([1, 2], [0.4, 0.6]))
                )
                .Message
        );
    }

    [Fact]
    public void EveryKeyReadsBackAsItsMeasure()
    {
        // A key that dropped its parameter would still read back as the default, so each parameter is also changed.
        string[] withParameters =
        [
            "es:0.125",
            "var:0.125",
            "tce:0.125",
            "cdar:0.125",
            "expectile:0.125",
            "entropic:0.125",
            "entropic-var:0.125",
            "spectral:0.125",
            "semideviation:0.125",
            "semideviation:MEAN",
        ];
        foreach (var measure in MeasureCatalog.Names.Concat(withParameters).Select(name => MeasureCatalog.Parse(name)))
        {
            Assert.Equal(measure, MeasureCatalog.Parse(measure.Key));
        }
    }
}
