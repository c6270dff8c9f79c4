namespace PortfolioOpt.Optimizers.Parsing;

internal enum TokenKind
{
    Name,
    Number,
    Plus,
    Minus,
    Times,

    /// <summary>A comma, semicolon or bar.</summary>
    Separator,
    AtMost,
    AtLeast,
    Equal,
    End,
}

/// <summary>
/// A word or sign in a line of constraints. The text of a name is without its quotes; columns count from 1.
/// </summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Column, int Length)
{
    /// <summary>The index of the first character after it.</summary>
    public int End => Column - 1 + Length;

    public bool IsComparison => Kind is TokenKind.AtMost or TokenKind.AtLeast or TokenKind.Equal;
}
