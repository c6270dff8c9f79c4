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
    public IReadOnlyList<string> Notes
    {
        get
        {
            List<string> notes = [Describe(Losses, "losses"), Describe(Gains, "gains")];
            if (LossesHaveNoMean)
            {
                notes.Add(
                    "ES and the expectile are infinite: "
                        + "the fitted shape of the losses is 1 or less, so they have no mean."
                );
            }
            else if (GainsHaveNoMean)
            {
                notes.Add(
                    "The expectile is undefined: the fitted shape of the gains is 1 or less, so they have no mean."
                );
            }

            return notes;
        }
    }

    private bool LossesHaveNoMean => Losses?.Shape <= 1;

    private bool GainsHaveNoMean => Gains?.Shape <= 1;

    private double ProbabilityOfZero => Math.Max(1 - (Losses?.Probability ?? 0) - (Gains?.Probability ?? 0), 0);

    private double Mean => (Gains?.Probability * Gains?.Mean ?? 0) - (Losses?.Probability * Losses?.Mean ?? 0);

    /// <summary>Fits the probabilities, the least sizes and the shapes by maximum likelihood.</summary>
    /// <exception cref="InputException">All the losses, or all the gains, have one size.</exception>
    public static LossDistribution Fit(Outcomes profits)
    {
        ArgumentNullException.ThrowIfNull(profits);
        return new(ParetoSizes.Fit(profits, sign: -1), ParetoSizes.Fit(profits, sign: 1));
    }

    /// <summary>
    /// VaR, ES or the expectile. Without a mean loss the last two are infinite; without a mean gain the expectile is
    /// NaN.
    /// </summary>
    /// <exception cref="InputException">The measure is another one.</exception>
    public double Evaluate(RiskMeasure measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return ProfitLaw.RequireSupported(measure) switch
        {
            not ValueAtRisk when LossesHaveNoMean => double.PositiveInfinity,
            Expectile when GainsHaveNoMean => double.NaN,
            _ => new ProfitLaw(Mean, Quantile, Shortfall).Evaluate(measure),
        };
    }

    private static string Describe(ParetoSizes? sizes, string side)
    {
        if (sizes is null)
        {
            return $"There are no {side} to fit, so the model has none.";
        }

        string fit =
            Invariant($"The {side} have the probability {sizes.Probability:G3}, ")
            + Invariant($"the least size {sizes.Minimum:G4} and the Pareto shape {sizes.Shape:G3}.");
        return sizes.FitsPoorly
            ? $"{fit} That law fits them poorly (Kolmogorov's test at 5%), so do not rely on this method's figures."
            : fit;
    }

    private double Quantile(double probability, QuantileConvention convention)
    {
        // Nudged towards the side of the convention, so that rounding cannot decide a tie.
        double nudge = convention == QuantileConvention.Upper ? 1 + Probability.Rounding : 1 - Probability.Rounding;
        double level = probability * nudge;
        double probabilityOfLoss = Losses?.Probability ?? 0;
        if (level < probabilityOfLoss)
        {
            return -Losses!.ExceededBy(probability / probabilityOfLoss);
        }

        if (level < probabilityOfLoss + ProbabilityOfZero || Gains is null)
        {
            return 0;
        }

        return Gains.ExceededBy((1 - probability) / Gains.Probability);
    }

    // E max(level - X, 0), summed over the losses, the profit of 0 and the gains.
    private double Shortfall(double level) =>
        (Losses?.Probability * Losses?.Excess(-level) ?? 0)
        + (ProbabilityOfZero * Math.Max(level, 0))
        + (Gains?.Probability * Gains?.Shortfall(level) ?? 0);
}
