using System.Text.RegularExpressions;

namespace PortfolioOpt.Reports.Formats;

/// <summary>Makes text from a file safe to show: a name must not be able to send codes to a terminal.</summary>
internal static partial class PlainText
{
    /// <summary>
    /// The text with control characters, line breaks and changes of writing direction spelled out, as <c>\u001B</c>.
    /// </summary>
    public static string Of(string text) =>
        ControlCharacter.Replace(text, match => Invariant($"\\u{(int)match.Value[0]:X4}"));

    [GeneratedRegex(@"[\p{Cc}\u2028-\u202E\u2066-\u2069]")]
    private static partial Regex ControlCharacter { get; }
}
