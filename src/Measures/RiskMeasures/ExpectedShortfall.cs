using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Expected shortfall (CVaR): the mean loss in the worst α of cases, splitting the boundary scenario. Coherent.
/// </summary>
public sealed record ExpectedShortfall : TailMeasure
{
    /// <summary>Creates the measure.</summary>
    /// <param name="alpha">The tail probability: 0.05 for the worst 5% of cases.</param>
    /// <exception cref="InputException"><paramref name="alpha"/> is not above 0 and at most 0.5.</exception>
    public ExpectedShortfall(double alpha = DefaultAlpha)
        : base(alpha, "es") { }

    /// <inheritdoc/>
    public override string Key => Invariant($"es:{Alpha}");

    /// <inheritdoc/>
    public override string Title => $"ES {Percent}";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return At(Alpha, outcomes);
    }

    /// <summary>The expected shortfall at any tail probability above 0 and up to 1.</summary>
    internal static double At(double alpha, Outcomes outcomes)
    {
        LowerTail tail = LowerTail.Of(outcomes.Values, outcomes.Probabilities, alpha);
        return (tail.Shortfall / alpha) - tail.Boundary;
    }

    /// <inheritdoc cref="At(double, Outcomes)"/>
    internal static double At(double alpha, Distribution distribution)
    {
        if (alpha == 1)
        {
            return 0 - distribution.Mean;
        }

        double boundary = distribution.Quantile(alpha);
        return (distribution.Decomposition.Shortfall(boundary) / alpha) - boundary;
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) => At(Alpha, distribution);
}
