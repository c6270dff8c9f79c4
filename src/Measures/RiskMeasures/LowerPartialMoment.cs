using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>
/// The first lower partial moment, E max(0, -X): the expected loss, with every gain counted as 0. The mean divided by
/// it is the Omega ratio less 1.
/// </summary>
public sealed record LowerPartialMoment : RiskMeasure
{
    /// <inheritdoc/>
    public override string Key => "lpm";

    /// <inheritdoc/>
    public override string Title => "LPM";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return Expectation.Shortfall(outcomes, 0);
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) => distribution.Decomposition.Shortfall(0);
}
