namespace PortfolioOpt.Data;

/// <summary>How one file was read.</summary>
public sealed record SourceDescription
{
    internal SourceDescription(
        string name,
        string format,
        string? encoding,
        string layout,
        string? field,
        char decimalMark,
        string? dateOrder
    )
    {
        Name = name;
        Format = format;
        Encoding = encoding;
        Layout = layout;
        Field = field;
        DecimalMark = decimalMark;
        DateOrder = dateOrder;
    }

    /// <summary>Its path, with the sheet of a workbook.</summary>
    public string Name { get; internal init; }

    /// <summary>The kind of file in words, such as <c>text with semicolons</c>.</summary>
    public string Format { get; }

    /// <summary>The encoding of a text file; null for a workbook.</summary>
    public string? Encoding { get; }

    /// <summary>The layout in words, such as <c>wide</c> or <c>long</c>.</summary>
    public string Layout { get; }

    /// <summary>
    /// The heading that the values were taken from, such as <c>Adj Close</c>; null where headings name assets.
    /// </summary>
    public string? Field { get; }

    /// <summary>A point or a comma.</summary>
    public char DecimalMark { get; }

    /// <summary>Such as <c>day first</c>; null where the spelling of the dates leaves no choice.</summary>
    public string? DateOrder { get; }
}
