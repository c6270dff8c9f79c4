using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>The downside deviation √E[min(X - c, 0)²], with divisor T for a sample.</summary>
public sealed record Semideviation : RiskMeasure
{
    /// <summary>Creates the measure.</summary>
    /// <param name="threshold">The outcome c below which a result counts; null for the position's own mean.</param>
    /// <exception cref="InputException"><paramref name="threshold"/> is not finite.</exception>
    public Semideviation(double? threshold = 0) =>
        Threshold = double.IsFinite(threshold ?? 0)
            ? threshold + 0
            : throw new InputException(
                Invariant($"semideviation:{threshold} is out of range: the threshold is a finite number. ")
                    + "Use semideviation:0 or semideviation:mean."
            );

    /// <summary>The outcome below which a result counts; null for the position's own mean.</summary>
    public double? Threshold { get; }

    /// <inheritdoc/>
    public override string Key => Threshold is null ? "semideviation:mean" : Invariant($"semideviation:{Threshold}");

    /// <inheritdoc/>
    public override string Title =>
        Threshold switch
        {
            0 => "Semideviation",
            null => "Semideviation (mean)",
            _ => Invariant($"Semideviation ({Threshold:G6})"),
        };

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return Math.Sqrt(Expectation.SquaredShortfall(outcomes, Threshold ?? outcomes.Mean));
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) =>
        Math.Sqrt(distribution.Decomposition.SquaredShortfall(Threshold ?? distribution.Mean));
}
