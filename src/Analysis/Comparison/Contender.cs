namespace PortfolioOpt.Analysis;

/// <summary>
/// One objective of a comparison, with what has been solved for it so far. Its frontier and its portfolio at the common
/// mean may be solved on two threads at once.
/// </summary>
internal sealed class Contender(PortfolioProblem problem, RiskMeasure objective, int index, CancellationToken token)
{
    private NoSolutionException? leastRiskFailure;
    private NoSolutionException? frontierFailure;
    private NoSolutionException? commonMeanFailure;

    /// <summary>The objective's position among the measures.</summary>
    public int Index => index;

    public Portfolio? LeastRisk { get; private set; }

    /// <summary>The mean at which the objective's own frontier ends; null where that is not known.</summary>
    public double? TopMean { get; private set; }

    public Frontier? Frontier { get; private set; }

    public Portfolio? AtCommonMean { get; private set; }

    /// <summary>Why one of the solves has no answer, which puts the objective out of the comparison.</summary>
    public NoSolutionException? Failure => leastRiskFailure ?? frontierFailure ?? commonMeanFailure;

    public void SolveLeastRisk(IProgress<SolveProgress> progress)
    {
        try
        {
            (LeastRisk, TopMean) = problem.EndsOf(objective, progress, token);
        }
        catch (NoSolutionException none)
        {
            leastRiskFailure = none;
        }
    }

    public void SolveFrontier(IReadOnlyList<ReturnTarget> targets, IProgress<SolveProgress> progress)
    {
        try
        {
            Frontier = targets.Count > 0 ? problem.Frontier(objective, targets, progress, token) : null;
        }
        catch (NoSolutionException none)
        {
            frontierFailure = none;
        }
    }

    public void SolveAtCommonMean(double? commonMean, IProgress<SolveProgress> progress)
    {
        if (commonMean is not double mean)
        {
            return;
        }

        try
        {
            AtCommonMean = problem.Optimize(objective, ReturnTarget.AtLeast(mean), progress, token);
        }
        catch (NoSolutionException none)
        {
            commonMeanFailure = none;
        }
    }

    /// <summary>
    /// A search can miss a portfolio that another search found under a harder target. This puts the best that any of
    /// them found in the place of an unproven answer.
    /// </summary>
    public void KeepBestKnown(double? commonMean)
    {
        Portfolio[] found = [.. new[] { LeastRisk, AtCommonMean }.OfType<Portfolio>(), .. Frontier?.Points ?? []];
        LeastRisk = BestKnown(LeastRisk!, found);
        if (AtCommonMean is not null)
        {
            AtCommonMean = BestKnown(AtCommonMean, found.Where(each => each.Mean >= commonMean));
        }
    }

    /// <summary>
    /// An unproven point of the frontier, or the least-risk portfolio if that meets its target better.
    /// </summary>
    public Portfolio BestKnownAt(Portfolio point)
    {
        if (point.Status != SolveStatus.Feasible || point.Target is not { IsExact: false } floor)
        {
            return point;
        }

        Portfolio least = LeastRisk!;
        return least.Target is null && least.Mean >= floor.Mean && least.Risk < point.Risk ? least : point;
    }

    // A proven portfolio never stands in for another, because its proof holds only for its own target.
    private static Portfolio BestKnown(Portfolio own, IEnumerable<Portfolio> others) =>
        own.Status == SolveStatus.Optimal
            ? own
            : others.Where(each => each.Status == SolveStatus.Feasible).Prepend(own).MinBy(each => each.Risk)!;
}
