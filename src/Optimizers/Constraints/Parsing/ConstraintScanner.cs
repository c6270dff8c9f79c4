using System.Text.RegularExpressions;

namespace PortfolioOpt.Optimizers.Parsing;

/// <summary>Splits one line of constraints into tokens, up to its comment.</summary>
/// <param name="text">The line.</param>
/// <param name="assets">The assets, whose names may hold signs and separators.</param>
/// <param name="readsDecimalCommas">Whether 0,5 is a number. In a list of members it is two names.</param>
/// <param name="error">Makes the refusal for a column and a reason.</param>
internal sealed partial class ConstraintScanner(
    string text,
    AssetList assets,
    bool readsDecimalCommas,
    Func<int, string, InputException> error
)
{
    // What ends a bare name. The typographic signs are those that word processors put in.
    private const string Breaks = @"\s+\-−–*<>=≤≥,#""“”";

    // These end one too, unless they are part of an asset's name.
    private const string SoftBreaks = ";|";

    private const string NumberEnd = $@"([eE][+-]?[0-9]+)?(\s*%)?(?![^{Breaks}{SoftBreaks}])";

    [GeneratedRegex($@"\G([0-9]+\.?[0-9]*|\.[0-9]+){NumberEnd}")]
    private static partial Regex Number { get; }

    // Not 1,500, whose comma may as well mark thousands.
    [GeneratedRegex($@"\G(?![1-9][0-9]{{0,2}},[0-9]{{3}}(?![0-9]))[0-9]+,[0-9]+{NumberEnd}")]
    private static partial Regex NumberWithComma { get; }

    [GeneratedRegex($@"\G[^{Breaks}{SoftBreaks}]+")]
    private static partial Regex Word { get; }

    [GeneratedRegex($@"\G[^{Breaks}]+")]
    private static partial Regex WordWithSoftBreaks { get; }

    [GeneratedRegex(@"\G(?:""((?>(?:[^""]|"""")*))""|“([^”]*)”)")]
    private static partial Regex Quoted { get; }

    /// <summary>The tokens, of which the last is <see cref="TokenKind.End"/>.</summary>
    public List<Token> Tokens()
    {
        List<Token> tokens = [];
        int at = SkipSpace(0);
        while (at < text.Length && text[at] != '#')
        {
            tokens.Add(QuotedName(at) ?? BareWord(at) ?? Sign(at));
            at = SkipSpace(tokens[^1].End);
        }

        tokens.Add(new Token(TokenKind.End, "", text[..at].TrimEnd().Length + 1, 0));
        return tokens;
    }

    private static Token TokenOf(TokenKind kind, Match match) => new(kind, match.Value, match.Index + 1, match.Length);

    private int SkipSpace(int at) => text.Length - text.AsSpan(at).TrimStart().Length;

    private Token? QuotedName(int at)
    {
        if (Quoted.Match(text, at) is not { Success: true } quoted)
        {
            return null;
        }

        string name = quoted.Groups[1].Value.Replace("\"\"", "\"", StringComparison.Ordinal) + quoted.Groups[2].Value;
        return TokenOf(TokenKind.Name, quoted) with { Text = name };
    }

    private Token? BareWord(int at)
    {
        Match word = Word.Match(text, at);
        Match longest = WordWithSoftBreaks.Match(text, at);
        if (longest.Length > word.Length && assets.Match(longest.Value) >= 0)
        {
            return TokenOf(TokenKind.Name, longest);
        }

        if (!word.Success)
        {
            return null;
        }

        Match number = NumberAt(at);
        RefuseLongerName(at, number.Success ? number.Length : word.Length);
        return number.Success ? TokenOf(TokenKind.Number, number) : TokenOf(TokenKind.Name, word);
    }

    private Match NumberAt(int at) =>
        readsDecimalCommas && NumberWithComma.Match(text, at) is { Success: true } number
            ? number
            : Number.Match(text, at);

    // Read bare, BRK-B would be BRK minus B.
    private void RefuseLongerName(int at, int length)
    {
        bool StandsHere(string name) =>
            name.Length > length
            && text.AsSpan(at).StartsWith(name, StringComparison.OrdinalIgnoreCase)
            && !Word.IsMatch(text, at + name.Length);
        if (assets.FirstOrDefault(StandsHere) is { } awkward)
        {
            throw error(at + 1, $"the asset name '{awkward}' holds a space or a sign. Put it in double quotes.");
        }
    }

    private Token Sign(int at)
    {
        (TokenKind kind, int length) = text.AsSpan(at) switch
        {
            ['<', '=', ..] => (TokenKind.AtMost, 2),
            ['>', '=', ..] => (TokenKind.AtLeast, 2),
            ['=', '=', ..] => (TokenKind.Equal, 2),
            ['=', '<' or '>', ..] or ['<' or '>', ..] => throw error(
                at + 1,
                "this is not a comparison that a limit can use. Write <=, >= or =."
            ),
            ['≤', ..] => (TokenKind.AtMost, 1),
            ['≥', ..] => (TokenKind.AtLeast, 1),
            ['=', ..] => (TokenKind.Equal, 1),
            ['+', ..] => (TokenKind.Plus, 1),
            ['-' or '−' or '–', ..] => (TokenKind.Minus, 1),
            ['*', ..] => (TokenKind.Times, 1),
            [',' or ';' or '|', ..] => (TokenKind.Separator, 1),
            _ => throw error(at + 1, "this quotation mark has no partner. Close the name with another."),
        };
        return new Token(kind, text.Substring(at, length), at + 1, length);
    }
}
