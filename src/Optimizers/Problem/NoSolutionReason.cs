namespace PortfolioOpt.Optimizers;

/// <summary>Why a problem has no answer.</summary>
public enum NoSolutionReason
{
    /// <summary>No portfolio meets the constraints and the return target.</summary>
    Infeasible,

    /// <summary>Ever larger short positions keep improving the portfolio. Limits on the weights cure it.</summary>
    Unbounded,

    /// <summary>The measure is infinite for every portfolio that is allowed.</summary>
    Undefined,
}
