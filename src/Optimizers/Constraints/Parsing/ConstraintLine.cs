using System.Text.RegularExpressions;

namespace PortfolioOpt.Optimizers.Parsing;

/// <summary>One line of constraints, split into tokens that are taken from left to right.</summary>
internal sealed partial class ConstraintLine
{
    private readonly string text;
    private readonly string place;
    private readonly List<Token> tokens;
    private int taken;

    public ConstraintLine(string line, string place, AssetList assets)
    {
        this.place = place;
        text = IsFraming(line) ? "" : OutOfOneCell(ComposedLetters.Of(line));
        DefinesGroup = GroupStart.IsMatch(text);
        List<Token> all = new ConstraintScanner(text, assets, readsDecimalCommas: !DefinesGroup, Error).Tokens();
        tokens = WithoutCellBorders(all);
        Name = $"{Written(tokens)} ({place})";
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

    /// <summary>Takes what parts two members of a group: a mark, or the tab between two cells.</summary>
    public bool TakeSeparator() =>
        TakeIf(TokenKind.Separator) || text.AsSpan(tokens[taken - 1].End..(Next.Column - 1)).Contains('\t');

    public InputException Error(int column, string message) => new($"{place}, column {column}: {message}");

    public InputException Expected(string what) =>
        Error(
            Next.Column,
            $"expected {what}, but {(Next.Kind == TokenKind.End ? "the line ends" : $"found '{Next.Text}'")}."
        );

    // The word group and then a name or a number. Before a sign, it is itself a name.
    [GeneratedRegex(@"^[\s,;|]*group([""“]|[\s,;|]+[^\s,;|+\-−–*<>=≤≥#])", RegexOptions.IgnoreCase)]
    private static partial Regex GroupStart { get; }

    // A spreadsheet puts quotes around a cell that holds its separator, and may add empty cells.
    [GeneratedRegex(@"^""((?>(?:[^""]|"""")*))""[\s,;|]*$")]
    private static partial Regex OneQuotedCell { get; }

    // The fence of text pasted from Markdown, or Excel's hint at the separator.
    private static bool IsFraming(string line) =>
        Markdown.IsFence(line) || line is "sep=;" or "sep=," or "sep=|" or "sep=\t";

    private static string OutOfOneCell(string line) =>
        OneQuotedCell.Match(line) is { Success: true } cell
            ? cell.Groups[1].Value.Replace("\"\"", "\"", StringComparison.Ordinal)
            : line;

    // A line that was spread over cells has separators around its comparisons and at its ends. They mean nothing.
    private List<Token> WithoutCellBorders(List<Token> all)
    {
        List<Token> kept = [];
        foreach ((int i, Token token) in all.Index())
        {
            bool isAtStart = kept.Count <= (DefinesGroup ? 1 : 0);
            bool IsBorder() =>
                isAtStart
                || kept[^1].IsComparison
                || all[i + 1] is { IsComparison: true } or { Kind: TokenKind.Separator or TokenKind.End };
            if (token.Kind != TokenKind.Separator || !IsBorder())
            {
                kept.Add(token);
            }
        }

        return kept;
    }

    private string Written(List<Token> kept) => kept.Count > 1 ? text[(kept[0].Column - 1)..kept[^2].End] : "";
}
