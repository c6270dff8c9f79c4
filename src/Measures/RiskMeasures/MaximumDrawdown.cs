using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>
/// The deepest fall of summed returns from an earlier peak, which starts at 0. The order of the outcomes is time.
/// </summary>
public sealed record MaximumDrawdown : RiskMeasure
{
    /// <inheritdoc/>
    public override string Key => "max-drawdown";

    /// <inheritdoc/>
    public override string Title => "Max drawdown";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return Drawdowns.Of(outcomes).WorstLoss;
    }
}
