using System.Numerics.Tensors;
using PortfolioOpt.Measures.Distributions;

namespace PortfolioOpt.Measures;

/// <summary>
/// Foster-Hart riskiness: the least wealth R at which playing the gamble again and again does not end in
/// ruin, the root above the worst loss of E log(1 + X/R) = 0. It is 0 with no losses, and infinite with
/// losses and a mean of 0 or less or no bound on them. A continuous gamble may have no such root; its
/// riskiness is then its worst loss.
/// </summary>
public sealed record FosterHart : RiskMeasure
{
    // Relative size of the rounding in a sum of outcomes, and of the least gap to the worst loss that a double can
    // show.
    private const double Resolution = 1e-15;

    // From this multiple of the largest outcome, three terms of the logarithm's series give R to 1e-12.
    private const double SeriesRange = 1e6;

    /// <inheritdoc/>
    public override string Key => "fh";

    /// <inheritdoc/>
    public override string Title => "Foster-Hart";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        outcomes = outcomes.Possible();
        double worst = outcomes.WorstLoss;
        if (worst <= 0)
        {
            return 0;
        }

        double mean = outcomes.Mean;
        double largest = Math.Max(worst, TensorPrimitives.Max(outcomes.Values));
        double first = 0;
        double second = 0;
        double third = 0;
        ReadOnlySpan<double> x = outcomes.Values;
        ReadOnlySpan<double> p = outcomes.Probabilities;
        for (int s = 0; s < x.Length; s++)
        {
            double u = x[s] / largest;
            double term = p.IsEmpty ? u : p[s] * u;
            first = first + Math.Abs(term);
            second = second + (term * u);
            third = third + (term * u * u);
        }

        double unit = p.IsEmpty ? largest / x.Length : largest;
        if (mean <= Resolution * first * unit)
        {
            return double.PositiveInfinity;
        }

        // E log(1 + X/R) = E X / R - E X² / 2R² + E X³ / 3R³ - ...
        double estimate = second * unit / (2 * mean) * largest;
        return estimate > SeriesRange * largest
            ? estimate - (2 * third / (3 * second) * largest)
            : Root(outcomes, worst, Math.Max((estimate / worst) - 1, 0.1));
    }

    /// <inheritdoc/>
    public override string? Explain(Outcomes outcomes) =>
        Evaluate(outcomes) switch
        {
            0 => "Foster-Hart riskiness is 0 because the position never loses in these scenarios.",
            double.PositiveInfinity => new Riskiness(double.PositiveInfinity, RiskinessCase.MeanNotPositive).Reason,
            _ => null,
        };

    /// <summary>The riskiness of any gamble, with the case of the definition that applies.</summary>
    public Riskiness Solve(Distribution gamble)
    {
        ArgumentNullException.ThrowIfNull(gamble);
        if (gamble.Outcomes is null)
        {
            return ContinuousRiskiness.Of(gamble);
        }

        double value = Evaluate(gamble.Outcomes);
        return new Riskiness(
            value,
            value == 0 ? RiskinessCase.NoLoss
                : double.IsFinite(value) ? RiskinessCase.Root
                : RiskinessCase.MeanNotPositive
        );
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) => Solve(distribution).Value;

    /// <inheritdoc/>
    protected override string? ExplainContinuous(Distribution distribution) => Solve(distribution).Reason;

    // Newton's method on R E log(1 + X/R), which rises with R, in t = log(R / worst - 1) and inside a bracket.
    // The gap to the worst loss can be below 1e-300; in t the function is close to a straight line there.
    private static double Root(Outcomes outcomes, double worst, double firstGap)
    {
        double least = Math.Log(Resolution);
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double t = Math.Log(firstGap);
        for (int step = 0; step < 200; step++)
        {
            double gap = Math.Exp(t);
            double wealth = worst + (worst * gap);
            double share = gap / (1 + gap);
            LogGrowth growth = LogGrowth.Of(outcomes.Values, outcomes.Probabilities, wealth);
            if (growth.Rate >= 0 && t <= least)
            {
                return worst;
            }

            (low, high) = growth.Rate < 0 ? (t, high) : (low, t);
            double change = Math.Clamp(-growth.Rate / ((growth.Rate - growth.Share) * share), -40, 10);
            if (Math.Abs(change) <= Math.Clamp(Resolution / share, 1e-8, 0.1) || (high - low) * share <= Resolution)
            {
                return worst + (worst * Math.Exp(Math.Clamp(t + change, low, high)));
            }

            t = Math.Max(t + change, least);
            t = t > low && t < high ? t : (Math.Max(low, least) + Math.Min(high, Math.Max(low, least) + 40)) / 2;
        }

        throw new ArithmeticException("The Foster-Hart equation did not converge.");
    }
}
