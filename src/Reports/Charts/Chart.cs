namespace PortfolioOpt.Reports.Charts;

/// <summary>How a series is drawn.</summary>
internal enum Mark
{
    Line,

    /// <summary>A line with a small symbol at each point.</summary>
    MarkedLine,

    /// <summary>Symbols alone.</summary>
    Points,

    /// <summary>Large open symbols that single out points of another series.</summary>
    Rings,

    /// <summary>Each value held from the x before it up to its own.</summary>
    Steps,

    /// <summary>An area stacked on earlier ones of the same sign.</summary>
    Area,

    /// <summary>A translucent closed outline.</summary>
    Band,

    /// <summary>Nothing but the hover text.</summary>
    Hidden,

    /// <summary>Nothing but the hover text, which holds from the x of its point up to that of the next.</summary>
    Periods,
}

/// <summary>A point of a series. One that is not finite leaves a gap.</summary>
/// <param name="X">In the unit of the axis.</param>
/// <param name="Y">In the unit of the axis.</param>
/// <param name="Hover">Lines of plain text to show on hover; none for a point that does not respond.</param>
internal sealed record ChartPoint(double X, double Y, params string[] Hover)
{
    /// <summary>The number of the portfolio that a click on the point pins; null for none.</summary>
    public int? Pin { get; init; }
}

/// <summary>Points drawn alike. Series of one name share a legend entry; one with an empty name has none.</summary>
internal sealed class Series(string name, Mark mark, SeriesStyle style, IEnumerable<ChartPoint> points)
{
    public string Name => name;

    public Mark Mark => mark;

    public SeriesStyle Style => style;

    public IReadOnlyList<ChartPoint> Points { get; } = [.. points];
}

/// <summary>An axis. Its label carries the unit.</summary>
internal sealed record Axis(string Label)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether the values are dates, as milliseconds since 1970. For the x axis only.</summary>
    public bool IsDates { get; init; }

    /// <summary>What the ticks at 0, 1, 2 and so on say; null for numbers. For the x axis only.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>The ends; null to fit the data.</summary>
    public (double Low, double High)? Range { get; init; }
}

/// <summary>A chart of a report. All its text is plain, never markup.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>The x of each vertical guide line.</summary>
    public IReadOnlyList<double> Guides { get; init; } = [];

    /// <summary>A sentence under the chart.</summary>
    public string? Caption { get; init; }

    /// <summary>Whether the ranges of the axes leave points out, so that the reader may ask for them all.</summary>
    public bool IsCropped { get; init; }

    /// <summary>Whether the reader may switch the x axis to a logarithmic scale, which shows all points.</summary>
    public bool OffersLogScale { get; init; }

    /// <summary>The first series of each name.</summary>
    public IEnumerable<Series> Legend => Series.Where(series => series.Name != "").DistinctBy(series => series.Name);
}
