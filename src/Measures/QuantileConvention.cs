namespace PortfolioOpt.Measures;

/// <summary>Which quantile VaR takes. The two differ only where the tail has a probability of exactly α.</summary>
public enum QuantileConvention
{
    /// <summary>The least m with P(X + m &lt; 0) ≤ α: in a sample of T, the (⌊αT⌋ + 1)-th worst loss.</summary>
    Upper,

    /// <summary>The least m with P(X + m &lt; 0) &lt; α: in a sample of T, the ⌈αT⌉-th worst loss.</summary>
    Lower,
}
