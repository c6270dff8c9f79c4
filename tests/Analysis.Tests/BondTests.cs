namespace PortfolioOpt.Analysis.Tests;

public class BondTests
{
    private static readonly IndependentBonds Bonds = new();

    [Theory]
    [InlineData(1, -0.05, 0.685)]
    [InlineData(2, 0.475, 0.4775725)]
    [InlineData(8, 0.08125, 0.0990075886)]
    [InlineData(21, 0, 0.0492392213)]
    [InlineData(22, 0.0454545455, 0.0478141185)]
    [InlineData(63, -0.0166666667, 0.0018084449)]
    [InlineData(100, -0.0185, -0.0118398190)]
    public void TheWorkedValuesHold(int count, double var, double es) =>
        Assert.Equal([var, es], Bonds.RisksOf(Sample.Measures("var:0.01,es:0.01"), count), Sample.Within(6e-11));

    [Fact]
    public void OnlyValueAtRiskHasFalseMinima()
    {
        IReadOnlyList<BondCurve> curves = BondCurve.Of(
            Bonds,
            Sample.Measures("var:0.01,es:0.01,fh,volatility,worst"),
            400
        );
        Assert.Equal([1, 21, 63, 118, 184, 256, 334], curves[0].FalseMinima);
        Assert.All(curves.Skip(1), curve => Assert.Empty(curve.Rises));
        Assert.All(curves[1].Risks.Zip(curves[1].Risks.Skip(1)), step => Assert.True(step.Second < step.First));
        Assert.Equal(1.00099424, curves[2].Risks[0], 1e-8);
        Assert.Equal([1, 21], BondCurve.Of(Bonds, Sample.Measures("var:0.01"), 21)[0].FalseMinima);
    }

    [Fact]
    public void TheEndOfAFlatStretchIsARiseButNoFalseMinimum()
    {
        // 0.993^7 is above 0.95, and 0.993^8 is not.
        BondCurve curve = BondCurve.Of(Bonds, Sample.Measures("var"), 10)[0];
        Assert.Equal([7], curve.Rises);
        Assert.Empty(curve.FalseMinima);
    }

    [Theory]
    [InlineData(0.007, 0.05, 0)]
    [InlineData(0.3, 0.5, 0.4)]
    [InlineData(0.9, 0.1, 0.8)]
    public void EveryMeasureAgreesWithTheFullListOfDefaults(double probability, double coupon, double recovery)
    {
        var bonds = new IndependentBonds(probability, coupon, recovery);
        RiskMeasure[] measures =
        [
            .. MeasureCatalog.Names.Except(["cdar", "max-drawdown", "tce"]).Select(name => MeasureCatalog.Parse(name)),
        ];
        Outcomes listed = bonds.Scenarios(9).OutcomesOf([.. Enumerable.Repeat(1.0 / 9, 9)]);
        Assert.All(measures.Zip(bonds.RisksOf(measures, 9)), pair =>
            Close.To(pair.First.Evaluate(listed), pair.Second, 1e-8, 1e-12, pair.First.Key)
        );
    }

    [Fact]
    public void TenThousandBondsKeepTheirUnlikelyOutcomes()
    {
        const int Count = 10_000;
        IReadOnlyList<double> risks = Bonds.RisksOf(
            Sample.Measures("volatility,fh,worst,var:0.01,aumann-serrano,entropic-var"),
            Count
        );
        double LogMoment(double theta) =>
            Count * Math.Log((0.993 * Math.Exp(-0.05 * theta / Count)) + (0.007 * Math.Exp(theta / Count)));
        int defaults = Enumerable
            .Range(0, 200)
            .First(k => MathNet.Numerics.Distributions.Binomial.CDF(0.007, Count, k) >= 0.99);

        Close.To(1.05 * Math.Sqrt(0.007 * 0.993 / Count), risks[0], 1e-12);
        Assert.Equal((1, 1), (risks[1], risks[2]));
        Close.To((1.05 * defaults / Count) - 0.05, risks[3], 1e-12);
        Assert.Equal(0, LogMoment(1 / risks[4]), 1e-7);
        Close.To(
            Enumerable.Range(1000, 5000).Min(theta => (LogMoment(theta) - Math.Log(0.05)) / theta),
            risks[5],
            1e-8
        );
    }

    [Fact]
    public void ValueAtRiskJumpsWhereShortfallDoesNot()
    {
        IReadOnlyList<TailCrossing> rows = TailCrossing.Of(Bonds, [0.999, 1, 1.001, 100]);
        Assert.Equal([1, -0.05, -0.05], rows.Select(row => row.ValueAtRisk));
        Assert.Equal([1, 1, (1.05 / 1.001) - 0.05], rows.Select(row => row.ExpectedShortfall), Sample.Within(1e-12));
    }

    [Fact]
    public void TheOptimizersConcentrateUnderValueAtRiskAlone()
    {
        BondChoice var = BondChoice.Of(Bonds, new ValueAtRisk(0.01));
        BondChoice es = BondChoice.Of(Bonds, new ExpectedShortfall(0.01));
        Assert.Equal(-0.05, var.Portfolio.Risk, 1e-12);
        Assert.Equal(1, var.Portfolio.Weights.Max(weight => weight.Value), 1e-12);
        Assert.Equal(0.0990075886, es.Portfolio.Risk, 1e-10);
        Assert.Equal((false, true), (var.EqualWeightsAttainIt, es.EqualWeightsAttainIt));
    }

    [Fact]
    public void BadBondsAndPathMeasuresAreRefused()
    {
        Assert.Contains(
            "0.7%",
            Assert.Throws<InputException>(() => new IndependentBonds(defaultProbability: 7)).Message
        );
        Assert.Contains("40%", Assert.Throws<InputException>(() => new IndependentBonds(recovery: 40)).Message);
        Assert.Contains(
            "changes nothing",
            Assert.Throws<InputException>(() => new IndependentBonds(coupon: 0, recovery: 1)).Message
        );
        Assert.Contains(
            "path",
            Assert.Throws<InputException>(() => BondCurve.Of(Bonds, Sample.Measures("cdar"), 5)).Message
        );
    }
}
