namespace PortfolioOpt.Measures.Gambles;

/// <summary>The risk, in money, of a capital held in one asset or portfolio.</summary>
public sealed record CapitalRisk
{
    internal CapitalRisk(double normalValueAtRisk, double historicalValueAtRisk, Riskiness fosterHart)
    {
        NormalValueAtRisk = normalValueAtRisk;
        HistoricalValueAtRisk = historicalValueAtRisk;
        FosterHart = fosterHart;
    }

    /// <summary>
    /// The VaR over the horizon h if returns are normal: capital (z σ √h - μ h), from the mean μ and deviation σ of one
    /// period.
    /// </summary>
    public double NormalValueAtRisk { get; }

    /// <summary>The VaR of one period's returns, times the capital and √h.</summary>
    public double HistoricalValueAtRisk { get; }

    /// <summary>
    /// The riskiness of one period's profit on the capital: the wealth needed to hold it period after period. It has no
    /// horizon.
    /// </summary>
    public Riskiness FosterHart { get; }

    /// <summary>Computes the three figures.</summary>
    /// <param name="returns">Returns per period, as fractions.</param>
    /// <param name="capital">The money held.</param>
    /// <param name="horizon">The number of periods that the VaR looks ahead.</param>
    /// <param name="valueAtRisk">
    /// A <see cref="ValueAtRisk"/> or <see cref="InterpolatedValueAtRisk"/>, which gives the tail probability and the
    /// historical quantile.
    /// </param>
    /// <exception cref="InputException">
    /// The capital or horizon is not above 0, or the returns are a sample of one.
    /// </exception>
    public static CapitalRisk Of(Outcomes returns, double capital, double horizon, TailMeasure valueAtRisk)
    {
        if (valueAtRisk is not (ValueAtRisk or InterpolatedValueAtRisk))
        {
            throw new ArgumentException("The measure must be a value at risk.", nameof(valueAtRisk));
        }

        Require.Positive(capital, "The capital");
        Require.Positive(horizon, "The horizon");

        // The mean grows with the horizon, and the spread around it with the horizon's root.
        double spreadScale = capital * Math.Sqrt(horizon);
        double z = -MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, valueAtRisk.Alpha);
        Riskiness perUnit = new FosterHart().Solve(Distribution.Of(returns));
        double normal = (spreadScale * z * new Volatility().Evaluate(returns)) - (capital * horizon * returns.Mean);
        double historical = spreadScale * valueAtRisk.Evaluate(returns);
        return new CapitalRisk(normal, historical, perUnit with { Value = capital * perUnit.Value });
    }
}
