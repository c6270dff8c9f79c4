using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Models.PositionRisk;

/// <summary>VaR, ES and the expectile of a profit X that is known by formulas.</summary>
/// <param name="Mean">E X.</param>
/// <param name="Quantile">The quantile at a probability, by a convention.</param>
/// <param name="Shortfall">E max(level - X, 0).</param>
internal sealed record ProfitLaw(
    double Mean,
    Func<double, QuantileConvention, double> Quantile,
    Func<double, double> Shortfall
)
{
    public static RiskMeasure RequireSupported(RiskMeasure measure) =>
        measure is ValueAtRisk or ExpectedShortfall or Expectile
            ? measure
            : throw new InputException(
                $"The risk of positions is given as var, es and expectile, not {measure.Key}. "
                    + "For other measures, simulate the repriced scenarios and measure those."
            );

    // Subtracting from 0, unlike negating, never gives -0.
    public double Evaluate(RiskMeasure measure) =>
        RequireSupported(measure) switch
        {
            ValueAtRisk risk => 0 - Quantile(risk.Alpha, risk.Quantile),
            ExpectedShortfall risk => ExpectedShortfallAt(risk.Alpha),
            _ => 0 - ExpectileAt(((Expectile)measure).Tau),
        };

    private double ExpectedShortfallAt(double alpha)
    {
        double quantile = Quantile(alpha, QuantileConvention.Upper);
        return (Shortfall(quantile) / alpha) - quantile;
    }

    // The expectile e solves mean - e = tilt E max(e - X, 0). That shortfall is at most the one at the mean, which
    // bounds e from below.
    private double ExpectileAt(double tau)
    {
        double tilt = (1 / tau) - 2;
        double lowest = Mean - (tilt * Shortfall(Mean));
        return Roots.First(e => Mean - e <= tilt * Shortfall(e), lowest, Mean);
    }
}
