using MathNet.Numerics.Distributions;
using PortfolioOpt.Models.PositionRisk;

namespace PortfolioOpt.Models.Tests;

public class LossDistributionTests
{
    [Fact]
    public void TheFitRecoversKnownLawsAndMatchesTheirSample()
    {
        var random = new Random(2);
        double Draw() => random.NextDouble() < 0.3 ? -Pareto.Sample(random, 2, 4) : Pareto.Sample(random, 1, 3);
        var sample = new Outcomes([.. Enumerable.Range(0, 100_000).Select(_ => Draw())]);
        var fit = LossDistribution.Fit(sample);
        Close.To(0.3, fit.Losses.Probability, 0.025);
        Close.To(2, fit.Losses.Minimum, 0.025);
        Close.To(4, fit.Losses.Shape, 0.025);
        Close.To(1, fit.Gains.Minimum, 0.025);
        Close.To(3, fit.Gains.Shape, 0.025);

        RiskMeasure[] measures = [.. MeasuresAt(0.05), .. MeasuresAt(0.4)];
        Assert.All(measures, measure => Close.To(measure.Evaluate(sample), fit.Evaluate(measure), 0.02));
    }

    [Fact]
    public void AKnownLawHasItsWorkedValues()
    {
        var known = new LossDistribution(Losses: new(0.2, 3, 2), Gains: new(0.8, 1, 3));
        Close.To(6, known.Evaluate(new ValueAtRisk()), 1e-13);
        Close.To(12, known.Evaluate(new ExpectedShortfall()), 1e-13);
    }

    [Fact]
    public void AShapeOfOneOrLessHasNoMean()
    {
        var fit = LossDistribution.Fit(new Outcomes([-1, -Math.Exp(4), 1, 2]));
        Close.To(0.5, fit.Losses.Shape, 1e-14);
        Close.To(100, fit.Evaluate(new ValueAtRisk()), 1e-13);
        Assert.Equal(double.PositiveInfinity, fit.Evaluate(new ExpectedShortfall()));
        Assert.Equal(double.PositiveInfinity, fit.Evaluate(new Expectile()));
        Mentions(fit.Notes[^1], "infinite", "no mean");

        var wildGains = new LossDistribution(Losses: new(0.2, 3, 2), Gains: new(0.8, 1, 1));
        Close.To(12, wildGains.Evaluate(new ExpectedShortfall()), 1e-13);
        Assert.True(double.IsNaN(wildGains.Evaluate(new Expectile())));
    }

    private static RiskMeasure[] MeasuresAt(double tail) =>
        [new ValueAtRisk(tail), new ExpectedShortfall(tail), new Expectile(tail)];
}
