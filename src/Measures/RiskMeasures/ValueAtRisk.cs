using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>Value at risk: the loss that is exceeded with a probability of at most α. Not convex.</summary>
public sealed record ValueAtRisk : TailMeasure
{
    /// <summary>Creates the measure.</summary>
    /// <param name="alpha">The tail probability: 0.05 for the loss exceeded one time in twenty.</param>
    /// <param name="quantile">The quantile to take where the tail has a probability of exactly α.</param>
    /// <exception cref="InputException">
    /// <paramref name="alpha"/> is not above 0 and at most 0.5, or the convention is one that interpolates.
    /// </exception>
    public ValueAtRisk(double alpha = DefaultAlpha, QuantileConvention quantile = QuantileConvention.Upper)
        : base(alpha, "var") => Quantile = Probability.CheckExact(quantile, nameof(ValueAtRisk));

    /// <summary>The quantile taken where the tail has a probability of exactly α.</summary>
    public QuantileConvention Quantile { get; }

    /// <inheritdoc/>
    public override string Key => Invariant($"var:{Alpha}");

    /// <inheritdoc/>
    public override string Title => $"VaR {Percent}";

    /// <summary>
    /// The most probability that may lie beyond the VaR, moved off α so that rounding cannot decide a tie.
    /// </summary>
    internal double TailBudget =>
        Alpha * (Quantile == QuantileConvention.Upper ? 1 + Probability.Rounding : 1 - Probability.Rounding);

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return 0 - LowerTail.Of(outcomes.Values, outcomes.Probabilities, TailBudget).Boundary;
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) =>
        0 - distribution.Quantile(Alpha, Quantile);
}
