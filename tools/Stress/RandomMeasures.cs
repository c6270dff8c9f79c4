using PortfolioOpt.Optimizers.Tests;

namespace PortfolioOpt.Stress;

/// <summary>Draws measures and their parameters.</summary>
/// <param name="random">The source.</param>
/// <param name="unit">The size of the returns, relative to those of the plain shape.</param>
internal sealed class RandomMeasures(Random random, double unit)
{
    /// <summary>Mostly a convex measure, sometimes VaR, and rarely one that must be refused.</summary>
    public RiskMeasure Objective()
    {
        if (random.OneIn(100))
        {
            return new TailConditionalExpectation();
        }

        return random.OneIn(9) ? Quantile() : Convex();
    }

    /// <summary>A measure for a risk limit. Rarely it is VaR, which must be refused.</summary>
    public RiskMeasure Limited() => random.OneIn(40) ? Quantile() : Convex();

    /// <summary>A measure whose engine is tuned for large problems.</summary>
    public RiskMeasure Tuned() =>
        random.OneOf<RiskMeasure>(
            new Volatility(),
            new ExpectedShortfall(random.OneOf(0.01, 0.05, 0.5)),
            new FosterHart(),
            new WorstCase(),
            new MeanAbsoluteDeviation(),
            new Expectile()
        );

    private ValueAtRisk Quantile() =>
        new(
            random.OneOf(0.01, 0.05, 0.1, 0.25),
            random.OneOf(QuantileConvention.Upper, QuantileConvention.Upper, QuantileConvention.Lower)
        );

    private RiskMeasure Convex()
    {
        double alpha = random.OneOf(0.01, 0.05, 0.1, 0.25, 0.5);
        RiskMeasure[] listed =
        [
            new Volatility(),
            new Volatility(),
            new ExpectedShortfall(alpha),
            new ExpectedShortfall(alpha),
            new FosterHart(),
            new FosterHart(),
            new Expectile(random.OneOf(0.01, 0.1, 0.3)),
            new MeanAbsoluteDeviation(),
            new WorstCase(),
            new Semideviation(random.OneOf<double?>(0, null, 0.01 * unit)),
            new AumannSerrano(),
            new Entropic(random.OneOf(1, 10, 100) / unit),
            new EntropicValueAtRisk(alpha),
            new ConditionalDrawdown(alpha),
            new MaximumDrawdown(),
            random.OneOf(new Spectral(), Spectral.Mix((0.05, 0.5), (0.2, 0.3), (1, 0.2))),
        ];
        return random.OneOf(Catalogue.Complete(listed));
    }
}
