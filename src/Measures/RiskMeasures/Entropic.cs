using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// The entropic measure log E exp(-θX) / θ. Convex, but not homogeneous: it depends on the unit of the outcomes.
/// </summary>
public sealed record Entropic : RiskMeasure
{
    /// <summary>The risk aversion used when none is given, which suits returns as fractions.</summary>
    public const double DefaultTheta = 10;

    /// <summary>Creates the measure.</summary>
    /// <param name="theta">The risk aversion, per unit of the outcomes.</param>
    /// <exception cref="InputException"><paramref name="theta"/> is not a finite number above 0.</exception>
    public Entropic(double theta = DefaultTheta) =>
        Theta =
            theta > 0 && double.IsNormal(theta)
                ? theta
                : throw new InputException(
                    Invariant($"entropic:{theta} is out of range: the risk aversion is above 0. ")
                        + Invariant($"Write it like entropic:{DefaultTheta}.")
                );

    /// <summary>The risk aversion, per unit of the outcomes.</summary>
    public double Theta { get; }

    /// <inheritdoc/>
    public override string Key => Invariant($"entropic:{Theta}");

    /// <inheritdoc/>
    public override string Title => Invariant($"Entropic {Theta:G6}");

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return new ExponentialMoment(outcomes).RiskAt(Theta);
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) =>
        distribution.Decomposition.EntropicRisk(Theta);
}
