namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>An attainable mean that a search must reach or hold exactly. The default asks for none.</summary>
internal readonly record struct Aim(double? Mean, bool IsExact)
{
    /// <exception cref="NoSolutionException">No portfolio meets the target.</exception>
    public static Aim At(ResolvedProblem problem, ReturnTarget? target) =>
        new(problem.Reach(target), target?.IsExact ?? false);
}
