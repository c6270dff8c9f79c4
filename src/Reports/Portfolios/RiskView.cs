using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>
/// How far to the right a frontier chart looks at first. A portfolio or an asset with a mean near 0 has a Foster-Hart
/// riskiness far beyond the efficient ones, and would squeeze the curves against the axis.
/// </summary>
internal static class RiskView
{
    // As multiples of the reach of the least risky curve.
    private const double FurthestPortfolio = 4;
    private const double FurthestAsset = 1.25;

    // Points are left out only if that draws the others this many times as wide.
    private const double LeastEnlargement = 1.3;

    // The share of the span that is left free at each end of an axis.
    private const double Padding = 0.05;

    /// <summary>The largest risk in the first view, which holds a quarter of the assets or more.</summary>
    /// <param name="curves">The frontiers, each from its lowest mean up.</param>
    /// <param name="portfolios">Every portfolio drawn, with the yardstick.</param>
    /// <param name="assets">The single assets.</param>
    public static double Limit(
        IEnumerable<Series> curves,
        IEnumerable<ChartPoint> portfolios,
        IEnumerable<ChartPoint> assets
    )
    {
        double[][] risks = [.. curves.Select(curve => FiniteRisks(curve.Points)).Where(each => each.Length > 0)];
        if (risks.Length == 0)
        {
            return double.MaxValue;
        }

        double reach = risks.Min(ReachOf);
        double[] assetRisks = [.. FiniteRisks(assets).Order()];
        double lowerQuartile = assetRisks.ElementAtOrDefault(assetRisks.Length / 4);
        IEnumerable<double> near = FiniteRisks(portfolios).Where(risk => risk <= FurthestPortfolio * reach);
        return near.Append(FurthestAsset * reach).Append(lowerQuartile).Max();
    }

    /// <summary>The ends of the risk axis for the near points; null where all points fit about as well.</summary>
    public static (double Low, double High)? Crop(ChartPoint[] near, ChartPoint[] all)
    {
        if (near.Length == 0 || RangeOf(near.Select(point => point.X)) is not (double low, double high))
        {
            return null;
        }

        return all.Max(point => point.X) - low > LeastEnlargement * (high - low) ? (low, high) : null;
    }

    /// <summary>The ends of an axis that holds these values; null if they are all one.</summary>
    public static (double Low, double High)? RangeOf(IEnumerable<double> values)
    {
        double low = values.Min();
        double high = values.Max();
        double padding = Padding * (high - low);
        return padding > 0 ? (low - padding, high + padding) : null;
    }

    // The risk at the highest mean, or the median where the curve runs the other way.
    private static double ReachOf(double[] risks) =>
        Math.Max(Math.Abs(risks[^1]), Math.Abs(risks.Order().ElementAt((risks.Length - 1) / 2)));

    private static double[] FiniteRisks(IEnumerable<ChartPoint> points) =>
        [.. points.Select(point => point.X).Where(double.IsFinite)];
}
