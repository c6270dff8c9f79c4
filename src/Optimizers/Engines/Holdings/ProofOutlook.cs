namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// Whether branch and bound is on course to prove its portfolio within some number of solves. A bound rises fastest at
/// first, so a search that has spent the share x of them and closed less than x^¾ of its gap will not get there.
/// </summary>
internal sealed class ProofOutlook
{
    private const double Pace = 0.75;

    // The share of the solves before the bound must show progress. It shrinks where the relaxation holds more than this
    // many assets and more than twice as many as the portfolio: such solves are slow, and the gap is wide.
    private const double Grace = 1.0 / 8;
    private const double FewHoldings = 30;

    private readonly HoldingsSearch search;
    private readonly double allowed;
    private readonly double grace;

    /// <param name="search">A search that has a portfolio.</param>
    /// <param name="limits">Its limits.</param>
    /// <param name="solves">The solves allowed. One is taken off for each asset not held, since those slow all.</param>
    public ProofOutlook(HoldingsSearch search, HoldingLimits limits, double solves)
    {
        this.search = search;
        int held = HoldingsSearch.Held(search.Best!.Weights);
        allowed = solves - (limits.AssetCount - held);
        double narrowness = Math.Min(Math.Max(FewHoldings, 2.0 * held) / HoldingsSearch.Held(search.Root!.Weights), 1);
        bool canTryAll = 2 * Choices(limits) <= allowed;
        grace = canTryAll ? allowed : Grace * narrowness * narrowness * allowed;
    }

    public bool IsHopeful()
    {
        double first = search.Root!.Bound;
        double closed = (search.Bound - first) / (search.Best!.Value - first);
        bool lags = search.Solves >= grace && closed < Math.Pow(search.Solves / allowed, Pace);
        return search.Solves < allowed && !lags;
    }

    // The ways to choose the most holdings. Each takes about two solves to reach.
    private static double Choices(HoldingLimits limits)
    {
        double choices = limits.Most < limits.AssetCount ? 1 : double.PositiveInfinity;
        for (int k = 0; k < Math.Min(limits.Most, limits.AssetCount); k++)
        {
            choices *= (limits.AssetCount - k) / (k + 1.0);
        }

        return choices;
    }
}
