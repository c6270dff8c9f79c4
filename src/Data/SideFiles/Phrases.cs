using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>Splits headings and labels into words that can be looked up in a table.</summary>
internal static partial class Phrases
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüąćęłńśźż";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuuacelnszz";

    /// <summary>The runs of letters, each folded. <c>MarketValue</c> is two words.</summary>
    public static string[] WordsOf(string text) => [.. Word().Matches(text).Select(word => Fold(word.Value))];

    /// <summary>A table of words, written with spaces between them.</summary>
    public static string[] Table(string words) => Fold(words).Split(' ');

    /// <summary>A text in lower case and without the common accents, which exports often leave off.</summary>
    public static string Fold(string text)
    {
        static char Plain(char letter) => Accented.IndexOf(letter) is int place and >= 0 ? Unaccented[place] : letter;
        return string.Concat(text.ToLowerInvariant().Select(Plain));
    }

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{M}]{2,}|[\p{L}\p{M}]+")]
    private static partial Regex Word();
}
