namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>One point of a VaR frontier while it is searched.</summary>
/// <param name="Aim">Its target.</param>
/// <param name="Best">The best find so far.</param>
/// <param name="IsSettled">Whether it needs no more search. It still serves its neighbours as a start.</param>
internal sealed record SearchPoint(Aim Aim, Find Best, bool IsSettled);

/// <summary>
/// Lowers the VaR at all points of a frontier, which are in the order of their means. The points search by themselves,
/// side by side, and in between each good find is passed up and down the frontier for as far as it helps.
/// </summary>
internal sealed class FrontierSearch(IQuantileSearch search, SearchPlan plan, SearchJobs jobs)
{
    // Rounds of smooth walks and exchanges. Rounds of ever longer exchanges alone follow, up to the second number,
    // while the last has lowered the VaR by this share on average.
    private const int Rounds = 2;
    private const int MostRounds = 5;
    private const double NotableGain = 0.002;

    /// <summary>The whole search, which fills the given part of the progress bar.</summary>
    public SearchPoint[] Run(SearchPoint[] points, double from, double to)
    {
        Find Smooth(SearchPoint point, int seed) => search.Smooth(point.Best.Weights, point.Aim, plan.PointSteps, seed);
        double Progress(double round) => double.Lerp(from, to, round / Rounds);
        double gain = 0;
        for (int round = 0; round < Rounds; round++)
        {
            jobs.Filling(Progress(round), Progress(round + 0.5));
            SearchPoint[] smoothed = PassOn(Share(points, plan.PointWalks, Smooth), round == 0 ? null : points);
            jobs.Filling(Progress(round + 0.5), Progress(round + 1));
            (points, gain) = Exchange(smoothed, plan.FrontierPivots);
        }

        for (int round = Rounds; round < MostRounds && gain > NotableGain; round++)
        {
            (points, gain) = Exchange(points, plan.FrontierPivots << (1 + round - Rounds));
        }

        return points;
    }

    /// <summary>Polishes at each point the finds of the nearest points below and above it on another grid.</summary>
    public SearchPoint[] Inherit(SearchPoint[] points, SearchPoint[] known)
    {
        SearchPoint InheritAt(SearchPoint point)
        {
            int above = known.Count(other => !(other.Aim.Mean >= point.Aim.Mean));
            return known[Math.Max(above - 1, 0)..Math.Min(above + 1, known.Length)].Aggregate(point, Offer);
        }

        return jobs.Run(points.Length, (i, _) => InheritAt(points[i]));
    }

    // An exchange walk from every point, with so many pivots in all. Also gives the mean share of VaR that they gain.
    private (SearchPoint[] Points, double Gain) Exchange(SearchPoint[] points, long pivots)
    {
        int walks = Math.Max(points.Length, plan.Leaders);
        Find Walk(SearchPoint point, int seed) => search.Exchange(point.Best.Weights, point.Aim, pivots / walks, seed);
        SearchPoint[] after = PassOn(Share(points, walks, Walk), offered: points);
        return (after, after.Zip(points, (now, before) => now.Best.GainOver(before.Best)).Average());
    }

    // Deals walks evenly to the points that are not settled.
    private SearchPoint[] Share(SearchPoint[] points, int walks, Func<SearchPoint, int, Find> walk)
    {
        int[] open = [.. Enumerable.Range(0, points.Length).Where(i => !points[i].IsSettled)];
        int PointOf(int job) => open[(int)((job + 0.5) * open.Length / walks)];
        Find[] finds = jobs.Run(open.Length == 0 ? 0 : walks, (job, seed) => walk(points[PointOf(job)], seed));
        SearchPoint[] improved = [.. points];
        for (int job = 0; job < finds.Length; job++)
        {
            improved[PointOf(job)] = With(improved[PointOf(job)], finds[job]);
        }

        return improved;
    }

    // Up the frontier and down it, side by side. A find that the neighbours were offered before is not offered again.
    private SearchPoint[] PassOn(SearchPoint[] points, SearchPoint[]? offered)
    {
        SearchPoint[] Pass(int step)
        {
            SearchPoint[] passed = [.. points];
            for (int i = step > 0 ? 0 : points.Length - 1; i + step >= 0 && i + step < points.Length; i += step)
            {
                if (!ReferenceEquals(passed[i].Best, offered?[i].Best))
                {
                    passed[i + step] = Offer(passed[i + step], passed[i]);
                }
            }

            return passed;
        }

        SearchPoint[][] both = jobs.Run(2, (i, _) => Pass(step: i == 0 ? 1 : -1));
        return [.. both[0].Zip(both[1], (up, down) => With(up, down.Best))];
    }

    private SearchPoint Offer(SearchPoint point, SearchPoint other) =>
        point.IsSettled ? point : With(point, search.Polish(other.Best.Weights, point.Aim));

    private SearchPoint With(SearchPoint point, Find find) =>
        search.IsBetter(find, point.Best) ? point with { Best = find } : point;
}
