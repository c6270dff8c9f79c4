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

    private bool IsSearched => problem.Constraints.LimitHoldings || objective.IsSearched();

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

    /// <summary>The solves that give the frontier and the portfolio at the common mean. They are independent.</summary>
    public IEnumerable<Action<IProgress<SolveProgress>>> SolvesFor(IReadOnlyList<ReturnTarget> targets, double? mean)
    {
        ReturnTarget? common = mean is double floor ? ReturnTarget.AtLeast(floor) : null;
        if (common is not null && SharesOneSearch(targets))
        {
            yield return progress => SolveTogether(targets, common.Value, progress);
            yield break;
        }

        if (targets.Count > 0)
        {
            yield return progress => SolveFrontier(targets, progress);
        }

        if (common is not null)
        {
            yield return progress => SolveAtCommonMean(common.Value, progress);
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
        return least.Mean >= floor.Mean && least.Risk < point.Risk ? least : point;
    }

    // As one more point of the frontier, the common mean starts from its neighbours and needs no search of its own.
    // A proof keeps its own time limit, and a mean that is held exactly may be left out of the frontier.
    private bool SharesOneSearch(IReadOnlyList<ReturnTarget> targets) =>
        IsSearched && !problem.Options.Exact && targets.Count > 0 && !targets.Any(target => target.IsExact);

    private void SolveTogether(
        IReadOnlyList<ReturnTarget> targets,
        ReturnTarget common,
        IProgress<SolveProgress> progress
    )
    {
        SolveFrontier([.. targets, common], progress);
        if (Frontier is { Points: var points } both && points.Count == targets.Count + 1)
        {
            AtCommonMean = points[^1];
            Frontier = new Frontier(both.Objective, [.. points.SkipLast(1)], both.Notes);
        }
        else if (Frontier is not null)
        {
            // The measure is infinite at some target. Separate solves say at which.
            SolveFrontier(targets, progress);
            SolveAtCommonMean(common, progress);
        }
    }

    private void SolveFrontier(IReadOnlyList<ReturnTarget> targets, IProgress<SolveProgress> progress)
    {
        try
        {
            // The search for the least risk has already done the work of the frontier's first point.
            PortfolioProblem started = objective.IsSearched() ? problem.StartingFrom(LeastRisk!.Weights) : problem;
            Frontier = started.Frontier(objective, targets, progress, token);
        }
        catch (NoSolutionException none)
        {
            frontierFailure = none;
        }
    }

    private void SolveAtCommonMean(ReturnTarget common, IProgress<SolveProgress> progress)
    {
        try
        {
            AtCommonMean = problem.Optimize(objective, common, progress, token);
        }
        catch (NoSolutionException none)
        {
            commonMeanFailure = none;
        }
    }

    // A bound holds only for its own target, so a portfolio that stands in for another takes that one's.
    private static Portfolio BestKnown(Portfolio own, IEnumerable<Portfolio> others)
    {
        Portfolio best = others.Prepend(own).MinBy(each => each.Risk)!;
        if (own.Status == SolveStatus.Optimal || best.Risk >= own.Risk)
        {
            return own;
        }

        return best with
        {
            Target = own.Target,
            LowerBound = Math.Min(own.LowerBound, best.Risk),
            Notes = [.. best.Notes.Union(own.Notes)],
        };
    }
}
