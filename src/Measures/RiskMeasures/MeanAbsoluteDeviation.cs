using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>The mean absolute deviation from the mean, E|X - E X|.</summary>
public sealed record MeanAbsoluteDeviation : RiskMeasure
{
    /// <inheritdoc/>
    public override string Key => "mad";

    /// <inheritdoc/>
    public override string Title => "MAD";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);

        // The deviations above the mean balance those below it.
        return 2 * Expectation.Shortfall(outcomes, outcomes.Mean);
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) =>
        2 * distribution.Decomposition.Shortfall(distribution.Mean);
}
