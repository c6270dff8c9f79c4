namespace PortfolioOpt.Data;

/// <summary>How one file was read.</summary>
/// <param name="Name">Its path, with the sheet of a workbook.</param>
/// <param name="Format">The kind of file in words, such as <c>text with semicolons</c>.</param>
/// <param name="Encoding">The encoding of a text file; null for a workbook.</param>
/// <param name="Layout">The layout in words, such as <c>wide</c> or <c>long</c>.</param>
/// <param name="Field">The heading that the values were taken from, such as <c>Adj Close</c>; null where headings name assets.</param>
/// <param name="DecimalMark">A point or a comma.</param>
/// <param name="DateOrder">Such as <c>day first</c>; null where the spelling of the dates leaves no choice.</param>
public sealed record SourceDescription(string Name, string Format, string? Encoding, string Layout, string? Field, char DecimalMark, string? DateOrder);
