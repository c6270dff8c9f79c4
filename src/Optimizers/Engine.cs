namespace PortfolioOpt.Optimizers;

/// <summary>The methods that find portfolios.</summary>
public enum Engine
{
    /// <summary>The critical line method, for volatility.</summary>
    CriticalLine,

    /// <summary>The active-set method on one point alone: the fallback of <see cref="CriticalLine"/>.</summary>
    ActiveSet,

    /// <summary>The tuned simplex, for expected shortfall.</summary>
    Simplex,

    /// <summary>The linear program in OR-Tools (GLOP): the reference and the fallback of <see cref="Simplex"/>.</summary>
    OrTools,

    /// <summary>Newton's method from the minimax portfolio, for Foster-Hart riskiness.</summary>
    Newton,

    /// <summary>The seeded local search, for VaR.</summary>
    Search,

    /// <summary>The mixed-integer program in OR-Tools (SCIP), for VaR with <see cref="SolveOptions.Exact"/>.</summary>
    Milp,
}
