using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Measures.Tests;

public class TailMeasureTests
{
    [Theory]
    [InlineData(1, -0.05, 0.685)]
    [InlineData(2, 0.475, 0.4775725)]
    [InlineData(8, 0.08125, 0.0990075886)]
    [InlineData(21, 0, 0.0492392213)]
    [InlineData(22, 0.0454545455, 0.0478141185)]
    [InlineData(63, -0.0166666667, 0.0018084449)]
    [InlineData(100, -0.0185, -0.0118398190)]
    public void IndependentBondsMeetTheWorkedValues(int bonds, double valueAtRisk, double shortfall)
    {
        var defaults = Enumerable.Range(0, bonds + 1).ToArray();
        var outcomes = new Outcomes(
            defaults.Select(d => 0.05 - (1.05 * d / bonds)).ToArray(),
            defaults.Select(d => Binomial.PMF(0.007, bonds, d)).ToArray()
        );

        Assert.Equal(valueAtRisk, new ValueAtRisk(0.01).Evaluate(outcomes), 1e-10);
        Assert.Equal(shortfall, new ExpectedShortfall(0.01).Evaluate(outcomes), 1e-10);
    }

    [Fact]
    public void TheConventionsDifferWhereTheTailIsExactlyAlpha()
    {
        var outcomes = new Outcomes([-0.21, 0.05], [0.01, 0.99]);

        Assert.Equal(-0.05, new ValueAtRisk(0.01).Evaluate(outcomes));
        Assert.Equal(0.21, new ValueAtRisk(0.01, QuantileConvention.Lower).Evaluate(outcomes));
        Assert.Equal(0.025870, new Volatility().Evaluate(outcomes), 1e-6);
    }

    [Theory]
    [InlineData(1 - 0.95, 1000, 50)]
    [InlineData(1 - 0.9, 1000, 100)]
    [InlineData(0.29, 100, 29)]
    [InlineData(0.07, 100, 7)]
    public void RoundingInAlphaTimesTMovesNoScenario(double alpha, int count, int inTail)
    {
        var values = Enumerable.Range(1, count).Select(i => (double)i).ToArray();
        Outcomes[] sampleAndWeighted = [new(values), new(values, values.Select(_ => 1.0 / count).ToArray())];
        foreach (var outcomes in sampleAndWeighted)
        {
            Assert.Equal(-(inTail + 1), new ValueAtRisk(alpha).Evaluate(outcomes));
            Assert.Equal(-inTail, new ValueAtRisk(alpha, QuantileConvention.Lower).Evaluate(outcomes));
            Assert.Equal(-(inTail + 1) / 2.0, new ExpectedShortfall(alpha).Evaluate(outcomes), 1e-10);
        }
    }

    [Fact]
    public void SelectionAgreesWithASortAndWithTheMinimisationFormula()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            int levels = trial % 3 == 0 ? 4 : 1_000_000;
            var values = Enumerable
                .Range(0, random.Next(1, 400))
                .Select(_ => (double)random.Next(-levels, levels) / levels)
                .ToArray();
            double alpha = 0.001 + (0.499 * random.NextDouble());
            var outcomes = new Outcomes(trial % 5 == 0 ? values.Order().ToArray() : values);

            Assert.Equal(
                -values.Order().ElementAt((int)(alpha * values.Length)),
                new ValueAtRisk(alpha).Evaluate(outcomes)
            );
            double least = values.Min(z => -z + (values.Average(x => Math.Max(z - x, 0)) / alpha));
            Assert.Equal(least, new ExpectedShortfall(alpha).Evaluate(outcomes), 1e-12);
        }
    }

    [Fact]
    public void WeightedSelectionAgreesWithTheDefinitions()
    {
        var random = new Random(7);
        foreach (var x in Positions.Seeded(7, 300, longest: 300).Where(x => !x.IsSample))
        {
            double alpha = 0.001 + (0.499 * random.NextDouble());
            double[] values = x.Values.ToArray();

            Assert.Equal(
                -values.Where(z => x.Expect(v => v <= z ? 1 : 0) > alpha).Min(),
                new ValueAtRisk(alpha).Evaluate(x)
            );
            Assert.Equal(
                values.Min(z => -z + (x.Expect(v => Math.Max(z - v, 0)) / alpha)),
                new ExpectedShortfall(alpha).Evaluate(x),
                1e-13
            );
        }
    }

    [Fact]
    public void AnImpossibleScenarioDoesNotCount()
    {
        var outcomes = new Outcomes([-1000, -100, 120], [0, 0.5, 0.5]);

        Assert.Equal(100, outcomes.WorstLoss);
        Assert.Equal(100, new ValueAtRisk().Evaluate(outcomes));
        Assert.Equal(100, new ExpectedShortfall().Evaluate(outcomes));
        Assert.Equal(600, new FosterHart().Evaluate(outcomes), 1e-9);
    }

    [Theory]
    [InlineData(99, true)]
    [InlineData(100, false)]
    public void ATailOfFewerThanFiveScenariosGetsAWarning(int count, bool warned) =>
        Assert.Equal(
            warned,
            new ExpectedShortfall().WarnAbout(new ScenarioSet(["A"], new double[count, 1])) is not null
        );
}
