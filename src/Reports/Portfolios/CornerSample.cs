namespace PortfolioOpt.Reports.Portfolios;

/// <summary>Chooses as many of a frontier's corners as a person can take in. There may be many thousands.</summary>
internal static class CornerSample
{
    /// <summary>
    /// The rising indices of at most so many corners, with both ends. Corners crowd where the frontier bends, so half
    /// are evenly spaced in number and half in mean.
    /// </summary>
    public static int[] Of(IReadOnlyList<ScoredPortfolio> corners, int most)
    {
        if (corners.Count <= most)
        {
            return [.. Enumerable.Range(0, corners.Count)];
        }

        double[] means = [.. corners.Select(corner => corner.Portfolio.Mean)];
        int last = means.Length - 1;
        int ByNumber(double share) => (int)Math.Round(share * last);
        int ByMean(double share)
        {
            int found = Array.BinarySearch(means, double.Lerp(means[0], means[last], share));
            return found >= 0 ? found : Math.Min(~found, last);
        }

        int half = most / 2;
        double[] shares = [.. Enumerable.Range(0, half).Select(step => step / (half - 1.0))];
        return [.. shares.Select(ByNumber).Union(shares.Select(ByMean)).Order()];
    }
}
