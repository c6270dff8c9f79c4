using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Tail conditional expectation, -E[X given X ≤ -VaR]. Unlike expected shortfall it counts the whole of the
/// boundary outcome, and so is not coherent.
/// </summary>
public sealed record TailConditionalExpectation : TailMeasure
{
    /// <summary>Creates the measure.</summary>
    /// <param name="alpha">The tail probability of the VaR.</param>
    /// <param name="quantile">The quantile that the VaR takes where the tail has a probability of exactly α.</param>
    /// <exception cref="InputException">
    /// <paramref name="alpha"/> is not above 0 and at most 0.5, or the convention is one that interpolates.
    /// </exception>
    public TailConditionalExpectation(
        double alpha = DefaultAlpha,
        QuantileConvention quantile = QuantileConvention.Upper
    )
        : base(alpha, "tce") => Quantile = Probability.CheckExact(quantile, "tce");

    /// <summary>The quantile taken where the tail has a probability of exactly α.</summary>
    public QuantileConvention Quantile { get; }

    /// <inheritdoc/>
    public override string Key => Invariant($"tce:{Alpha}");

    /// <inheritdoc/>
    public override string Title => $"TCE {Percent}";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        double budget = new ValueAtRisk(Alpha, Quantile).TailBudget;
        LowerTail tail = LowerTail.Of(outcomes.Values, outcomes.Probabilities, budget);
        return (tail.Shortfall / Expectation.AtMost(outcomes, tail.Boundary)) - tail.Boundary;
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution)
    {
        double boundary = distribution.Quantile(Alpha, Quantile);
        double tail = distribution.Decomposition.HasAtomAt(boundary) ? distribution.ProbabilityAtMost(boundary) : Alpha;
        return (distribution.Decomposition.Shortfall(boundary) / tail) - boundary;
    }
}
