using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Conditional drawdown at risk: the mean of the worst α of the drawdowns of summed returns, from a starting
/// peak of 0. The order of the outcomes is time, and each drawdown has its outcome's probability.
/// </summary>
public sealed record ConditionalDrawdown : TailMeasure
{
    /// <summary>Creates the measure.</summary>
    /// <param name="alpha">The tail probability: 0.05 for the worst 5% of drawdowns.</param>
    /// <exception cref="InputException"><paramref name="alpha"/> is not above 0 and at most 0.5.</exception>
    public ConditionalDrawdown(double alpha = DefaultAlpha)
        : base(alpha, "cdar") { }

    /// <inheritdoc/>
    public override string Key => Invariant($"cdar:{Alpha}");

    /// <inheritdoc/>
    public override string Title => $"CDaR {Percent}";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return ExpectedShortfall.At(Alpha, Drawdowns.Of(outcomes));
    }
}
