namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The search for the least VaR at one aim: smooth walks from ES portfolios, polished single assets, and then exchange
/// walks from the best of them, for as long as those gain much.
/// </summary>
internal sealed class LoneSearch(IQuantileSearch search, QuantileStarts starts, SearchPlan plan, SearchJobs jobs)
{
    // Another round of exchange walks, twice as long, follows one that has lowered the VaR by this share.
    private const double NotableGain = 0.003;
    private const int MostRounds = 5;

    // Where the best find beats the middle smooth walk by this share, the losses come in lumps, as from defaults.
    // Smoothing says little about them, and every round is run.
    private const double LumpyGain = 0.1;

    // The share of the progress that the smooth walks take.
    private const double FirstShare = 0.7;

    private static readonly double[] WiderTails = [2, 4];

    /// <param name="rival">The ES portfolio at the aim.</param>
    /// <param name="aim">The aim.</param>
    /// <param name="share">The share of the progress bar to fill, from its start.</param>
    public Find Run(double[] rival, Aim aim, double share)
    {
        double[]?[] wider = jobs.Run(WiderTails.Length, (i, _) => starts.WiderTail(WiderTails[i], aim));
        double[][] spread = [.. wider.OfType<double[]>(), rival];
        double[][] polished = [.. spread, .. starts.Given(), .. starts.SingleAssets(rival)];
        int walks = plan.FirstWalks;
        Find First(int i, int seed) =>
            i < walks
                ? search.Smooth(spread[i % spread.Length], aim, plan.FirstSteps, seed)
                : search.Polish(polished[i - walks], aim);

        Find[] first = jobs.Filling(0, FirstShare * share).Run(walks + polished.Length, First);

        Find[] leaders = Best(first);
        Find middleWalk = first[..walks].OrderBy(find => find.Risk).ElementAt(walks / 2);
        bool isLumpy = leaders[0].GainOver(middleWalk) > LumpyGain;
        jobs.Filling(FirstShare * share, share);
        Find before = leaders[0];
        leaders = Exchange(leaders, aim, plan.LeaderPivots);

        // The further rounds of a high effort all go to the valley that has won.
        for (int round = 1; round < plan.LeaderRounds; round++)
        {
            before = leaders[0];
            leaders = Exchange([before], aim, plan.LeaderPivots);
        }

        for (int round = 1; round < MostRounds && (isLumpy || leaders[0].GainOver(before) > NotableGain); round++)
        {
            before = leaders[0];
            leaders = Exchange(leaders, aim, plan.LeaderPivots << round);
        }

        return leaders[0];
    }

    // One round of exchange walks, dealt to the starts in turn. Returns the best of the starts and the finds.
    private Find[] Exchange(Find[] from, Aim aim, long pivots)
    {
        Find Walk(int i, int seed) => search.Exchange(from[i % from.Length].Weights, aim, pivots, seed);
        return Best([.. from, .. jobs.Run(plan.Leaders, Walk)]);
    }

    // The finds of least VaR, each local minimum once.
    private Find[] Best(IEnumerable<Find> finds)
    {
        List<Find> best = [];
        foreach (Find find in finds.OrderBy(find => find.Risk))
        {
            if (best.Count == 0 || search.IsBetter(best[^1], find))
            {
                best.Add(find);
            }
        }

        return [.. best.Take(plan.Leaders)];
    }
}
