using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// Minimises one convex measure. It may throw <see cref="NoSolutionException"/> for an unbounded or infinite
/// measure, and <see cref="SolveFailedException"/> where it breaks down.
/// </summary>
internal interface IConvexEngine
{
    /// <summary>
    /// The least risk at exactly this mean, which is attainable, or at any mean for null. The next solve may overwrite
    /// its scenario weights.
    /// </summary>
    Candidate Solve(double? mean);

    /// <summary>
    /// Straight after a solve at any mean: weights that may have the same risk and a higher mean, or null.
    /// </summary>
    double[]? BreakTie() => null;
}
