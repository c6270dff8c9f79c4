namespace PortfolioOpt.Optimizers;

/// <summary>What is proven about a portfolio.</summary>
public enum SolveStatus
{
    /// <summary>The constraints hold. A portfolio with less risk may exist.</summary>
    Feasible,

    /// <summary>The constraints hold, and the risk is within 1e-7 relative of a proven lower bound.</summary>
    Optimal,
}
