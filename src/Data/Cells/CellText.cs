using System.Text;

namespace PortfolioOpt.Data;

/// <summary>What a cell could be, before the formats of its file are known.</summary>
internal enum CellKind
{
    Blank,
    Missing,
    Number,
    Date,
    Text,
}

/// <summary>The text of cells.</summary>
internal static class CellText
{
    public const double HighestMissingCode = -99.99;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarkers = new HashSet<string>(
        StringComparer.OrdinalIgnoreCase
    )
    {
        "NA",
        "N/A",
        "N.A.",
        "N.A",
        "<NA>",
        "NaN",
        "-NaN",
        "NaT",
        "null",
        "(null)",
        "none",
        "nil",
        "missing",
        "ND",
        "N/D",
        "NM",
        "k.A.",
        "\\N",
        ".",
        "..",
        "...",
        "-",
        "--",
        "---",
        "\u2013",
        "\u2014",
        "?",
        "#NA",
        "#NV",
        "#N/D",
        "#N/B",
        "#VALUE!",
        "#WERT!",
        "#DIV/0!",
        "#REF!",
        "#NAME?",
        "#NUM!",
        "#NULL!",
        "#ERROR!",
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    public static string Clean(ReadOnlySpan<byte> cell) => Clean(Encoding.UTF8.GetString(cell));

    /// <summary>Trims a user's text and puts it on one line, without the invisible marks that copying adds.</summary>
    public static string Clean(string? text)
    {
        text ??= "";
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            text = string.Concat(
                text.ReplaceLineEndings(" ")
                    .Where(c => c is not ('\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u001A'))
                    .Select(c => c is '\t' or '\u00A0' ? ' ' : c)
            );
        }

        // A spreadsheet's mark for text that would otherwise be a formula.
        return text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..].Trim() : text.Trim();
    }

    /// <summary>
    /// Bloomberg adds a reason to its marker, as in <c>#N/A Invalid Security</c>, and so does Datastream.
    /// </summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || MissingMarkers.Contains(text)
        || text.StartsWith("#N/A", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("$$ER");

    /// <summary>The numbers that data libraries write for a missing price or return.</summary>
    public static bool IsMissingCode(double value) => value is -99999 or -9999 or -999.99 or -999 or HighestMissingCode;

    public static CellKind KindOf(string text) =>
        text.Length == 0 ? CellKind.Blank
        : NumberText.IsBare(text) ? CellKind.Number
        : IsMissing(text) ? CellKind.Missing
        : NumberText.Fits(text, '.') || NumberText.Fits(text, ',') ? CellKind.Number
        : DateText.TryParse(text, null, out _) ? CellKind.Date
        : CellKind.Text;

    /// <summary>
    /// The plain form of a full-width character, and of the typographic spaces, dashes and apostrophes.
    /// </summary>
    public static char Plain(char c) =>
        c switch
        {
            < '\u0080' => c,
            >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
            '\u2212' or '\u2010' or '\u2011' or '\u2013' => '-',
            '\u2019' => '\'',
            _ => char.IsWhiteSpace(c) ? ' ' : c,
        };
}
