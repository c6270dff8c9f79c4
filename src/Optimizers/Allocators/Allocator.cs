namespace PortfolioOpt.Optimizers;

/// <summary>The built-in ways to choose weights.</summary>
public static class Allocator
{
    /// <summary>The yardstick that holds every asset alike. It ignores the mandate.</summary>
    public static IAllocator EqualWeights { get; } = new EqualWeightsAllocator();

    /// <summary>
    /// The yardstick with weights in proportion to 1 / each asset's volatility, as the problem measures it. It ignores
    /// the mandate, and has no answer if an asset does not move.
    /// </summary>
    public static IAllocator InverseVolatility { get; } = new InverseVolatilityAllocator();

    /// <summary>The portfolio of least risk, at a mean if one is given.</summary>
    public static IAllocator Minimizing(RiskMeasure objective, ReturnTarget? target = null)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new ObjectiveAllocator(objective, (problem, token) => problem.Optimize(objective, target, null, token));
    }

    /// <summary>The efficient portfolio that best meets a goal.</summary>
    public static IAllocator Seeking(RiskMeasure objective, Goal goal)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new ObjectiveAllocator(objective, (problem, token) => problem.Optimize(objective, goal, null, token));
    }
}
