namespace PortfolioOpt.Optimizers.Parsing;

internal enum TokenKind
{
    Name,
    Number,
    Plus,
    Minus,
    Times,
    Comma,
    AtMost,
    AtLeast,
    Equal,
    End,
}

/// <summary>
/// A word or sign in a line of constraints. The text of a name is without its quotes; columns count from 1.
/// </summary>
internal readonly record struct Token(TokenKind Kind, string Text, int Column);
