namespace PortfolioOpt.Reports.Charts;

/// <summary>A colour with a symbol, so that no series is told apart by colour alone.</summary>
/// <param name="Colour">As <c>#rrggbb</c>.</param>
/// <param name="Symbol">The name of a plotly marker.</param>
/// <param name="Glyph">The same shape as a character, for legends.</param>
/// <param name="Dash">The pattern of a line that has no symbols, as an SVG dash array.</param>
internal sealed record SeriesStyle(string Colour, string Symbol = "circle", char Glyph = '●', string Dash = "none")
{
    // Okabe and Ito's palette for colour-blind readers, without its yellow, which is faint on white.
    private static readonly string[] MeasureColours =
    [
        "#0072B2",
        "#009E73",
        "#CC79A7",
        "#D55E00",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ];

    private static readonly SeriesStyle[] Shapes =
    [
        new("", "circle", '●', "10px,2px,2px,2px"),
        new("", "square", '■', "8px,2px"),
        new("", "diamond", '◆', "2px,2px"),
        new("", "triangle-up", '▲'),
        new("", "triangle-down", '▼', "14px,4px"),
    ];

    // Paul Tol's muted and light palettes, dark and light in turn.
    private static readonly string[] AssetColours =
    [
        "#332288",
        "#88CCEE",
        "#117733",
        "#DDCC77",
        "#882255",
        "#EE8866",
        "#44AA99",
        "#FFAABB",
        "#999933",
        "#77AADD",
        "#AA4499",
        "#BBCC33",
        "#CC6677",
        "#99DDFF",
    ];

    /// <summary>For what belongs to no measure, such as single assets.</summary>
    public static SeriesStyle Neutral { get; } = new("#9AA0A6");

    /// <summary>For what the objectives are held against, such as equal weights.</summary>
    public static SeriesStyle Yardstick { get; } = new("#3C4043", "star", '★', "4px,4px");

    /// <summary>For all the assets that have no colour of their own, together.</summary>
    public static SeriesStyle Others { get; } = new("#DDDDDD");

    /// <summary>How many assets can have a colour of their own.</summary>
    public static int AssetColourCount => AssetColours.Length;

    /// <summary>The style of the measure at this position of <c>--risk</c>, the same in every chart.</summary>
    public static SeriesStyle OfMeasure(int index)
    {
        string colour = MeasureColours[index % MeasureColours.Length];
        return Shapes[index % Shapes.Length] with { Colour = colour };
    }

    public static SeriesStyle OfAsset(int rank) => new(AssetColours[rank]);
}
