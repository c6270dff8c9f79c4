using System.Text.RegularExpressions;

namespace PortfolioOpt.Reports.Formats;

/// <summary>Keeps names from files from acting on a terminal.</summary>
internal static partial class PlainText
{
    /// <summary>
    /// The text with control characters, line breaks and changes of writing direction spelled out, as <c>\u001B</c>.
    /// </summary>
    public static string Of(string text) => Active.Replace(text, match => Invariant($"\\u{(int)match.Value[0]:X4}"));

    [GeneratedRegex(@"[\p{Cc}\u2028-\u202E\u2066-\u2069]")]
    private static partial Regex Active { get; }
}
