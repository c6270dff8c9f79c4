namespace PortfolioOpt.Reports.Charts;

/// <summary>Weights as stacked areas: long positions above 0, and short ones below.</summary>
internal sealed class WeightChart
{
    // In percent. The unseen points that carry the hover text lie halfway up.
    private const double HoverHeight = 50;

    private readonly AssetList assets;
    private readonly int[] coloured;
    private readonly int[] others;

    /// <summary>Gives the largest assets a colour of their own, which is the same in every chart.</summary>
    /// <param name="assets">The assets.</param>
    /// <param name="sizeOf">How much of the asset at an index is held, over all the charts.</param>
    public WeightChart(AssetList assets, Func<int, double> sizeOf)
    {
        this.assets = assets;
        IEnumerable<int> all = Enumerable.Range(0, assets.Count);
        coloured = [.. all.Where(j => sizeOf(j) > 0).OrderByDescending(sizeOf).Take(SeriesStyle.AssetColourCount)];
        others = [.. all.Except(coloured)];
    }

    /// <summary>Draws one chart.</summary>
    /// <param name="title">Its title.</param>
    /// <param name="x">The axis that the weights change along.</param>
    /// <param name="path">The weights at each place, from left to right.</param>
    /// <param name="style">The style of the hover boxes.</param>
    /// <param name="hovers">The places that show text on hover, with its lines.</param>
    /// <param name="hoverMark">Whether the text is that of the nearest place, or holds until the next.</param>
    public Chart Draw(
        string title,
        Axis x,
        IReadOnlyList<(double X, AssetVector Weights)> path,
        SeriesStyle style,
        IEnumerable<(double X, string[] Lines)> hovers,
        Mark hoverMark = Mark.Hidden
    )
    {
        Series[] longs = Stack(path, weight => Math.Max(weight, 0));
        Series[] shorts = Stack(path, weight => Math.Min(weight, 0));
        IEnumerable<ChartPoint> hoverPoints = hovers.Select(hover => new ChartPoint(hover.X, HoverHeight, hover.Lines));
        var y = new Axis("Weight (% of capital)") { Range = shorts.Length == 0 ? (0, 100) : null };
        return new Chart(title, x, y, [.. longs, .. shorts, new Series("", hoverMark, style, hoverPoints)]);
    }

    // The areas of one side, long or short, without those that are 0 throughout.
    private Series[] Stack(IReadOnlyList<(double X, AssetVector Weights)> path, Func<double, double> partOnSide)
    {
        Series Area(string name, SeriesStyle style, int[] members)
        {
            double Percent(AssetVector weights) => 100 * members.Sum(j => partOnSide(weights.Values[j]));
            return new Series(name, Mark.Area, style, path.Select(at => new ChartPoint(at.X, Percent(at.Weights))));
        }

        IEnumerable<Series> areas = coloured
            .Select((j, rank) => Area(assets[j], SeriesStyle.OfAsset(rank), [j]))
            .Append(Area("All other assets", SeriesStyle.Others, others));
        return [.. areas.Where(area => area.Points.Any(point => point.Y != 0))];
    }
}
