namespace PortfolioOpt.Measures;

/// <summary>
/// Which quantile VaR takes. The upper and the lower differ only where the tail has a probability of exactly α.
/// The other two interpolate within a sample, and serve only <see cref="InterpolatedValueAtRisk"/>.
/// </summary>
public enum QuantileConvention
{
    /// <summary>The least m with P(X + m &lt; 0) ≤ α: in a sample of T, the (⌊αT⌋ + 1)-th worst loss.</summary>
    Upper,

    /// <summary>The least m with P(X + m &lt; 0) &lt; α: in a sample of T, the ⌈αT⌉-th worst loss.</summary>
    Lower,

    /// <summary>Excel's PERCENTILE and PERCENTILE.INC: position α (T - 1) + 1 from the worst.</summary>
    Excel,

    /// <summary>MATLAB's quantile and prctile: position α T + 1/2 from the worst, kept within the sample.</summary>
    Matlab,
}
