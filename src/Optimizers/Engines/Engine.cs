namespace PortfolioOpt.Optimizers;

/// <summary>The methods that find portfolios.</summary>
public enum Engine
{
    /// <summary>The critical line method, for volatility.</summary>
    CriticalLine,

    /// <summary>The active-set method on one point alone: the fallback of <see cref="CriticalLine"/>.</summary>
    ActiveSet,

    /// <summary>
    /// The tuned simplex, for expected shortfall, expectile, mean absolute deviation, lower partial moment and worst
    /// case.
    /// </summary>
    Simplex,

    /// <summary>
    /// The linear program in OR-Tools (GLOP): the reference and the fallback for every piecewise linear measure.
    /// </summary>
    OrTools,

    /// <summary>
    /// Newton's method, for Foster-Hart, Aumann-Serrano, semideviation, and the entropic and spectral measures. Also
    /// for any convex objective where a risk limit binds and one of the measures is smooth.
    /// </summary>
    Newton,

    /// <summary>
    /// Cutting planes on the tuned simplex, for drawdowns, and the fallback of spectra and most smooth measures.
    /// </summary>
    CuttingPlanes,

    /// <summary>A local search, for VaR and for limits on holdings.</summary>
    Search,

    /// <summary>
    /// The mixed-integer program in OR-Tools (SCIP), for VaR or holdings with <see cref="SolveOptions.Exact"/>.
    /// </summary>
    Milp,

    /// <summary>Branch and bound on a convex engine, for holdings with <see cref="SolveOptions.Exact"/>.</summary>
    BranchAndBound,
}
