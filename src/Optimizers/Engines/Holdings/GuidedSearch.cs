using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// Improves the portfolio of a <see cref="HoldingsSearch"/> for a convex objective: a descent, then branch and bound
/// for as long as a proof is in sight, and failing that some walks side by side. The effort only says where these stop,
/// so more of it never gives more risk from the same start. An instance serves all the targets of one call.
/// </summary>
internal sealed class GuidedSearch
{
    // The least share of the work that the walks get, whatever the rest has taken.
    private const double LeastLeft = 0.125;

    // How many solves on the holdings alone take as long as one of the whole problem. That grows with the assets.
    // With more than a few scenarios it shrinks again, as their number then sets the time of both.
    private const double LeastGain = 0.8;
    private const double GainPerAsset = 0.005;
    private const double MostGain = 3;
    private const double FewScenarios = 1_500;

    // Open branches take memory, so they follow the effort only this far.
    private const double MostBranchingEffort = 10;

    // Beyond these sizes two walks would take too much memory, and one does all the work.
    private const int MostScenariosForTwo = 100_000;
    private const long MostPairsForTwo = 500_000;

    private readonly SolveRun run;
    private readonly HoldingLimits limits;
    private readonly Lazy<Neighbourhood>[] neighbourhoods;
    private readonly double gain;

    public GuidedSearch(SolveRun run, ConvexObjective objective, Func<SolveRun, PointwiseSolver> relaxation)
    {
        this.run = run;
        limits = new HoldingLimits(run.Problem);
        double share = objective.NeedsScenarios ? Math.Min(FewScenarios / run.Problem.Scenarios.Count, 1) : 1;
        gain = Math.Min(LeastGain + (share * GainPerAsset * limits.AssetCount), MostGain);
        Neighbourhood Create() => new(run, objective, relaxation, limits);
        neighbourhoods = [new(Create), new(Create)];
    }

    /// <param name="search">A search that has a portfolio.</param>
    /// <param name="target">Its target.</param>
    /// <param name="hint">The weights at a neighbouring target; null for none.</param>
    /// <param name="solves">The usual work.</param>
    public void Improve(HoldingsSearch search, ReturnTarget? target, double[]? hint, int solves)
    {
        if (search.IsClosed)
        {
            return;
        }

        HoldingsWalk first = WalkFrom(Trial.Of(search.Best!.Weights, search.Best.Value), target, index: 0);
        first.Descend(first.Best.Holdings, solves);
        if (hint is not null)
        {
            first.Descend(Trial.HoldingsOf(hint), solves - first.Work);
        }

        Offer(search, first.Best);
        double effort = run.Options.Effort;

        var outlook = new ProofOutlook(search, limits, solves);
        search.Branch(() => search.Solves < effort * solves && outlook.IsHopeful());
        if (search.IsClosed)
        {
            return;
        }

        double left = Math.Max((effort * solves) - search.Solves - first.Work, LeastLeft * effort * solves);
        Offer(search, Explore(first, target, left));

        // A better portfolio, or more effort, may bring a proof into sight.
        double branching = Math.Min(effort, MostBranchingEffort) * solves;
        outlook = new ProofOutlook(search, limits, Math.Max(branching, solves));
        search.Branch(() => search.Solves < branching && outlook.IsHopeful());
    }

    /// <summary>
    /// Descends from the holdings of a portfolio at another target. Null unless that ends below the given portfolio.
    /// </summary>
    public Trial? Improve(Portfolio portfolio, Portfolio neighbour, int solves)
    {
        var start = Trial.Of(portfolio.Weights.Values, portfolio.Risk);
        Holding[] holdings = Trial.HoldingsOf(neighbour.Weights.Values);
        if (holdings.SequenceEqual(start.Holdings))
        {
            return null;
        }

        HoldingsWalk walk = WalkFrom(start, portfolio.Target, index: 0);
        walk.Descend(holdings, solves);
        return walk.Best.Beats(start) ? walk.Best : null;
    }

    // The search solves the holdings again within the whole problem, and so has them checked.
    private void Offer(HoldingsSearch search, Trial trial)
    {
        if (trial.Risk < search.Best!.Value)
        {
            search.TrySigns(trial.AllWeights(limits.AssetCount));
        }
    }

    private Trial Explore(HoldingsWalk first, ReturnTarget? target, double solves)
    {
        long pairs = (long)first.Best.Holdings.Length * limits.Entrants.Length;
        bool isLarge = pairs > MostPairsForTwo || run.Problem.Source.Scenarios?.Count > MostScenariosForTwo;
        HoldingsWalk[] walks = isLarge ? [first] : [first, WalkFrom(first.Best, target, index: 1)];
        double work = gain * solves / walks.Length;
        Team.Run(walks.Length, run.Options.Threads, index => walks[index].Explore(work, startsAtBest: index == 0));
        return walks.MinBy(walk => walk.Best.Risk)!.Best;
    }

    private HoldingsWalk WalkFrom(Trial start, ReturnTarget? target, int index)
    {
        int seed = unchecked((neighbourhoods.Length * run.Options.Seed) + index);
        return new HoldingsWalk(neighbourhoods[index].Value, target, start, seed);
    }
}
