namespace PortfolioOpt.Data;

/// <summary>
/// Settles what a file leaves open, and selects from it. Whatever is null is worked out from the file.
/// Refusals name each setting by its command-line flag, which is given here.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>What the numbers are (<c>--kind</c>).</summary>
    public DataKind? Kind { get; init; }

    /// <summary>What to do about missing values (<c>--missing</c>).</summary>
    public MissingPolicy Missing { get; init; }

    /// <summary>
    /// How dates are written (<c>--date-format</c>): <c>dmy</c>, <c>mdy</c>, <c>ymd</c>, <c>serial</c>, a pattern
    /// such as <c>dd/MM/yyyy</c> or <c>%d/%m/%Y</c>, or <c>none</c> to take them as plain row labels.
    /// </summary>
    public string? DateFormat { get; init; }

    /// <summary>
    /// Which day of its period a Sunday, a Monday or the start of a month is, in weekly or longer series
    /// (<c>--dated-by</c>).
    /// </summary>
    public DatedBy? DatedBy { get; init; }

    /// <summary>The assets to keep, in this order (<c>--assets</c>).</summary>
    public IReadOnlyList<string>? Assets { get; init; }

    /// <summary>The first date to keep (<c>--from</c>). With prices, the first return starts from it.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last date to keep (<c>--to</c>).</summary>
    public DateOnly? To { get; init; }

    /// <summary>A longer period to resample a history to (<c>--frequency</c>).</summary>
    public Frequency? Frequency { get; init; }

    /// <summary>The sheet of a workbook, by name or by number from 1 (<c>--sheet</c>).</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The field to read where each asset has several, such as <c>Open</c> (<c>--field</c>). By default the adjusted
    /// close, or else the close.
    /// </summary>
    public string? Field { get; init; }

    /// <summary>The decimal mark, a point or a comma (<c>--decimal</c>).</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The encoding of text without a byte-order mark, such as <c>shift_jis</c> (<c>--encoding</c>).</summary>
    public string? Encoding { get; init; }

    /// <summary>What the path <c>-</c> reads, in place of the standard input of the process. It is left open.</summary>
    public Stream? StandardInput { get; init; }

    internal SizeLimits Limits { get; init; } = SizeLimits.Default;

    /// <summary>Where a history that keeps its gaps records them; null to resolve gaps as usual.</summary>
    internal KeptGaps? Gaps { get; init; }

    /// <summary>What the run will do with the assets; null to treat them all alike.</summary>
    internal AssetUse? Use { get; init; }
}
