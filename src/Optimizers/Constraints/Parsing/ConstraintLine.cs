using System.Text.RegularExpressions;

namespace PortfolioOpt.Optimizers.Parsing;

/// <summary>One line of constraints, split into tokens that are taken from left to right.</summary>
internal sealed partial class ConstraintLine
{
    // What ends a bare name or a number. The typographic signs are those that word processors put in.
    private const string Breaks = @"\s+\-−–*<>=≤≥,#""“”";

    private readonly List<Token> tokens = [];
    private readonly string place;
    private int taken;

    public ConstraintLine(string text, string place, AssetList assets)
    {
        this.place = place;
        int at = SkipSpace(text, 0);
        while (at < text.Length && text[at] != '#')
        {
            (TokenKind kind, string value, int length) = Scan(text, at, assets);
            tokens.Add(new Token(kind, value, at + 1));
            at = SkipSpace(text, at + length);
        }

        tokens.Add(new Token(TokenKind.End, "", text[..at].TrimEnd().Length + 1));
        Name = $"{text[..at].Trim()} ({place})";
        DefinesGroup =
            tokens is [{ Kind: TokenKind.Name } first, { Kind: TokenKind.Name or TokenKind.Number }, ..]
            && first.Text.Equals("group", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The text without its comment, and where it stands.</summary>
    public string Name { get; }

    public bool DefinesGroup { get; }

    public Token Next => tokens[taken];

    public Token Take() => tokens[taken++];

    public bool TakeIf(TokenKind kind)
    {
        bool found = Next.Kind == kind;
        taken += found ? 1 : 0;
        return found;
    }

    public InputException Error(int column, string message) => new($"{place}, column {column}: {message}");

    public InputException Expected(string what) =>
        Error(
            Next.Column,
            $"expected {what}, but {(Next.Kind == TokenKind.End ? "the line ends" : $"found '{Next.Text}'")}."
        );

    private static int SkipSpace(string text, int at) => text.Length - text.AsSpan(at).TrimStart().Length;

    [GeneratedRegex($@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?(\s*%)?(?![^{Breaks}])")]
    private static partial Regex Number { get; }

    [GeneratedRegex($@"\G[^{Breaks}]+")]
    private static partial Regex Word { get; }

    [GeneratedRegex(@"\G(?:""((?>(?:[^""]|"""")*))""|“([^”]*)”)")]
    private static partial Regex Quoted { get; }

    private (TokenKind Kind, string Text, int Length) Scan(string text, int at, AssetList assets)
    {
        if (Quoted.Match(text, at) is { Success: true } quoted)
        {
            return (
                TokenKind.Name,
                quoted.Groups[1].Value.Replace("\"\"", "\"", StringComparison.Ordinal) + quoted.Groups[2].Value,
                quoted.Length
            );
        }

        Match number = Number.Match(text, at);
        Match word = number.Success ? number : Word.Match(text, at);
        if (word.Success)
        {
            // Read bare, BRK-B would be BRK minus B.
            bool StandsHere(string name) =>
                name.Length > word.Length
                && text.AsSpan(at).StartsWith(name, StringComparison.Ordinal)
                && !Word.IsMatch(text, at + name.Length);
            if (assets.FirstOrDefault(StandsHere) is { } awkward)
            {
                throw Error(at + 1, $"the asset name '{awkward}' holds a space or a sign. Put it in double quotes.");
            }

            return (number.Success ? TokenKind.Number : TokenKind.Name, word.Value, word.Length);
        }

        (TokenKind kind, int length) = text.AsSpan(at) switch
        {
            ['<', '=', ..] => (TokenKind.AtMost, 2),
            ['>', '=', ..] => (TokenKind.AtLeast, 2),
            ['=', '=', ..] => (TokenKind.Equal, 2),
            ['=', '<' or '>', ..] or ['<' or '>', ..] => throw Error(
                at + 1,
                "this is not a comparison that a limit can use. Write <=, >= or =."
            ),
            ['≤', ..] => (TokenKind.AtMost, 1),
            ['≥', ..] => (TokenKind.AtLeast, 1),
            ['=', ..] => (TokenKind.Equal, 1),
            ['+', ..] => (TokenKind.Plus, 1),
            ['-' or '−' or '–', ..] => (TokenKind.Minus, 1),
            ['*', ..] => (TokenKind.Times, 1),
            [',', ..] => (TokenKind.Comma, 1),
            _ => throw Error(at + 1, "this quotation mark has no partner. Close the name with another."),
        };
        return (kind, text.Substring(at, length), length);
    }
}
