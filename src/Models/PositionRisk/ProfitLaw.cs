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

    public double Evaluate(RiskMeasure measure)
    {
        switch (RequireSupported(measure))
        {
            case ValueAtRisk risk:
                return 0 - Quantile(risk.Alpha, risk.Quantile);
            case ExpectedShortfall risk:
                double boundary = Quantile(risk.Alpha, QuantileConvention.Upper);
                return (Shortfall(boundary) / risk.Alpha) - boundary;
            default:
                // The expectile e solves mean - e = tilt E(e - X)⁺, and that shortfall is at most the one at the mean.
                double tilt = (1 / ((Expectile)measure).Tau) - 2;
                return 0 - Roots.First(e => Mean - e <= tilt * Shortfall(e), Mean - (tilt * Shortfall(Mean)), Mean);
        }
    }
}
