using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Models.PositionRisk;

/// <summary>
/// The loss-distribution approach: a Bernoulli draw decides between a loss and a gain, whose size is Pareto. Any
/// probability that is left over belongs to a profit of exactly 0. Measures come from formulas, never from a sample.
/// </summary>
/// <param name="Losses">The losses; null if there are none.</param>
/// <param name="Gains">The gains; null if there are none.</param>
internal sealed record LossDistribution(ParetoSizes? Losses, ParetoSizes? Gains)
{
    /// <summary>What was fitted, and why a measure has no finite value.</summary>
    public IReadOnlyList<string> Notes =>
        [
            .. Describe(Losses, "losses"),
            .. Describe(Gains, "gains"),
            .. Losses?.Shape <= 1
                ?
                [
                    "ES and the expectile are infinite: "
                        + "the fitted shape of the losses is 1 or less, so they have no mean.",
                ]
            : Gains?.Shape <= 1
                ? ["The expectile is undefined: the fitted shape of the gains is 1 or less, so they have no mean."]
            : (string[])[],
        ];

    private double Unchanged => Math.Max(1 - (Losses?.Probability ?? 0) - (Gains?.Probability ?? 0), 0);

    /// <summary>Fits the probabilities, the least sizes and the shapes by maximum likelihood.</summary>
    /// <exception cref="InputException">All the losses, or all the gains, have one size.</exception>
    public static LossDistribution Fit(Outcomes profits)
    {
        ArgumentNullException.ThrowIfNull(profits);
        return new(ParetoSizes.Fit(profits, -1), ParetoSizes.Fit(profits, 1));
    }

    /// <summary>
    /// VaR, ES or the expectile. Without a mean loss the last two are infinite; without a mean gain the expectile is
    /// NaN.
    /// </summary>
    /// <exception cref="InputException">The measure is another one.</exception>
    public double Evaluate(RiskMeasure measure) =>
        ProfitLaw.RequireSupported(measure ?? throw new ArgumentNullException(nameof(measure))) switch
        {
            not ValueAtRisk when Losses?.Shape <= 1 => double.PositiveInfinity,
            Expectile when Gains?.Shape <= 1 => double.NaN,
            _ => new ProfitLaw(
                (Gains?.Probability * Gains?.Mean ?? 0) - (Losses?.Probability * Losses?.Mean ?? 0),
                Quantile,
                Shortfall
            ).Evaluate(measure),
        };

    private static string[] Describe(ParetoSizes? sizes, string side) =>
        sizes is null
            ? [$"There are no {side} to fit, so the model has none."]
            :
            [
                Invariant($"The {side} have the probability {sizes.Probability:G3}, ")
                    + Invariant($"the least size {sizes.Minimum:G4} and the Pareto shape {sizes.Shape:G3}.")
                    + (
                        sizes.FitsPoorly
                            ? " That law fits them poorly (Kolmogorov's test at 5%), "
                                + "so do not rely on this method's figures."
                            : ""
                    ),
            ];

    private double Quantile(double probability, QuantileConvention convention)
    {
        double losing = Losses?.Probability ?? 0;

        // Moved off the probability, so that rounding cannot decide a tie.
        double level =
            probability
            * (convention == QuantileConvention.Upper ? 1 + Probability.Rounding : 1 - Probability.Rounding);
        return level < losing ? -Losses!.ExceededBy(probability / losing)
            : level < losing + Unchanged || Gains is null ? 0
            : Gains.ExceededBy((1 - probability) / Gains.Probability);
    }

    private double Shortfall(double level) =>
        (Losses?.Probability * Losses?.Excess(-level) ?? 0)
        + (Unchanged * Math.Max(level, 0))
        + (Gains?.Probability * Gains?.Shortfall(level) ?? 0);
}
