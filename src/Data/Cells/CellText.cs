using System.Text;
using PortfolioOpt.Measures;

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
    /// <summary>No number above this is a code for a missing value.</summary>
    public const double HighestMissingCode = -99.99;

    // What people and programs write for a missing value.
    private const string Words = @"NA N/A N.A. N.A <NA> NaN -NaN NaT null (null) none nil missing ND N/D NM k.A. \N";
    private const string Marks = ". .. ... - -- --- \u2013 \u2014 ?";
    private const string SheetErrors = "#NA #NV #N/D #N/B #VALUE! #WERT! #DIV/0! #REF! #NAME? #NUM! #NULL! #ERROR!";

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarkers =
        $"{Words} {Marks} {SheetErrors}"
            .Split(' ')
            .ToHashSet(StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    public static string Clean(ReadOnlySpan<byte> cell) => Clean(Encoding.UTF8.GetString(cell));

    /// <summary>
    /// Trims a user's text and puts it on one line, without the invisible marks that copying adds, and with each accent
    /// joined to its letter, so that a name has one spelling.
    /// </summary>
    public static string Clean(string? text)
    {
        text ??= "";
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            IEnumerable<char> visible = text.ReplaceLineEndings(" ").Where(c => !IsInvisible(c));
            text = ComposedLetters.Of(string.Concat(visible.Select(c => c is '\t' or '\u00A0' ? ' ' : c)));
        }

        // A leading apostrophe is a spreadsheet's mark for text that would otherwise be a formula.
        return text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..].Trim() : text.Trim();
    }

    /// <summary>
    /// Whether a cell is empty or marks a missing value. Bloomberg adds a reason to its marker, as in
    /// <c>#N/A Invalid Security</c>, and so does Datastream.
    /// </summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || MissingMarkers.Contains(text)
        || text.StartsWith("#N/A", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("$$ER");

    /// <summary>The numbers that data libraries write for a missing price or return.</summary>
    public static bool IsMissingCode(double value) => value is -99999 or -9999 or -999.99 or -999 or HighestMissingCode;

    public static CellKind KindOf(string text) =>
        text switch
        {
            "" => CellKind.Blank,
            _ when NumberText.IsBare(text) => CellKind.Number,
            _ when IsMissing(text) => CellKind.Missing,
            _ when NumberText.Fits(text, '.') || NumberText.Fits(text, ',') => CellKind.Number,
            _ when DateText.TryParse(text, null, out _) => CellKind.Date,
            _ => CellKind.Text,
        };

    /// <summary>Whether a text has only the digits 0 to 9. An empty one does.</summary>
    public static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    // The byte-order mark, the zero-width space, the two direction marks, DOS's end of file, and padding.
    private static bool IsInvisible(char c) => c is '\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u001A' or '\0';
}
