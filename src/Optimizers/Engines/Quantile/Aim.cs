namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>What a search must meet. The default asks for no mean.</summary>
/// <param name="Target">The target as it was asked for.</param>
/// <param name="Mean">The attainable mean that stands for it.</param>
internal readonly record struct Aim(ReturnTarget? Target, double? Mean)
{
    public bool IsExact => Target?.IsExact ?? false;

    /// <exception cref="NoSolutionException">No portfolio meets the target.</exception>
    public static Aim At(ResolvedProblem problem, ReturnTarget? target) => new(target, problem.Reach(target));

    /// <summary>A problem's region, with a row for the mean if one is asked for.</summary>
    public Region RegionIn(ResolvedProblem problem)
    {
        Region region = new MeanRow(problem, Mean).Region;
        if (Mean is not null && !IsExact)
        {
            region.Rows[^1] = region.Rows[^1] with { Max = double.PositiveInfinity };
        }

        return region;
    }
}
