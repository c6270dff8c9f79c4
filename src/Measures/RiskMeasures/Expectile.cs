using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>Expectile VaR: -e, where τ E(X - e)⁺ = (1 - τ) E(e - X)⁺. Coherent.</summary>
public sealed record Expectile : RiskMeasure
{
    /// <summary>The level used when none is given.</summary>
    public const double DefaultTau = 0.05;

    /// <summary>Creates the measure.</summary>
    /// <param name="tau">
    /// The weight of gains against losses: the lower, the more cautious. At 0.5 the measure is minus the mean.
    /// </param>
    /// <exception cref="InputException"><paramref name="tau"/> is not above 0 and at most 0.5.</exception>
    public Expectile(double tau = DefaultTau) => Tau = Probability.CheckTail(tau, "expectile");

    /// <summary>The level, above 0 and at most 0.5.</summary>
    public double Tau { get; }

    /// <inheritdoc/>
    public override string Key => Invariant($"expectile:{Tau}");

    /// <inheritdoc/>
    public override string Title => Invariant($"Expectile {100 * Tau:G6}%");

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        double Shortfall(double e) => Expectation.Shortfall(outcomes, e);
        double Below(double e) => Expectation.AtMost(outcomes, Math.BitDecrement(e));
        return Solve(outcomes.Mean, Shortfall, Below);
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution)
    {
        double Below(double e) => distribution.Decomposition.AtMost(Math.BitDecrement(e));
        return Solve(distribution.Mean, distribution.Decomposition.Shortfall, Below);
    }

    // Newton's method on τ (mean - e) - (1 - 2τ) E(e - X)⁺, whose slope has P(X < e) in it. The function is concave
    // and falling, so steps from the mean fall to the root and stop there.
    private double Solve(double mean, Func<double, double> shortfall, Func<double, double> below)
    {
        double tilt = 1 - (2 * Tau);
        double e = mean;
        while (true)
        {
            double value = (Tau * (mean - e)) - (tilt * shortfall(e));
            double fallPerUnit = Tau + (tilt * below(e));
            double next = e + (value / fallPerUnit);
            bool hasFallen = e - next > Probability.SumResolution * (mean - next);
            if (!hasFallen)
            {
                return 0 - e;
            }

            e = next;
        }
    }
}
