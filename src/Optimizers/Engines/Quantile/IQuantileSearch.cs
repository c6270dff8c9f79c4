namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The three steps of which a search for the least VaR is made. Each goes from any weights to a local minimum that
/// meets the aim. A step depends on its arguments alone, so steps can run side by side and repeat exactly.
/// </summary>
internal interface IQuantileSearch
{
    /// <summary>The local minimum next to the start. If the start meets the aim, its VaR is no higher.</summary>
    Find Polish(double[] start, Aim aim);

    /// <summary>The best of an <see cref="ExchangeWalk"/> of so many pivots.</summary>
    Find Exchange(double[] start, Aim aim, long pivots, int seed);

    /// <summary>The local minimum next to the best point of a <see cref="SmoothWalk"/>.</summary>
    Find Smooth(double[] start, Aim aim, int steps, int seed);

    /// <summary>Whether one find's VaR is lower than another's by more than rounding.</summary>
    bool IsBetter(Find challenger, Find held);
}
