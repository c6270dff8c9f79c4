using System.Text;

namespace PortfolioOpt.Cli.Hosting;

/// <summary>Quotes an argument so that a POSIX shell passes it on as it is.</summary>
internal static class ShellWord
{
    private const string SafeSigns = "_-+=%@:,./";

    public static string Of(string word)
    {
        // zsh expands a word that starts with an equals sign.
        if (word is [not '=', ..] && word.All(c => char.IsAsciiLetterOrDigit(c) || SafeSigns.Contains(c)))
        {
            return word;
        }

        return word.Any(IsUnseen)
            ? $"$'{string.Concat(Encoding.UTF8.GetBytes(word).Select(Escaped))}'"
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    // A page spells these characters out, or a browser copies them as plain spaces.
    private static bool IsUnseen(char c) => (char.IsWhiteSpace(c) && c != ' ') || PlainText.Of($"{c}").Length > 1;

    private static string Escaped(byte code) =>
        (char)code is >= ' ' and <= '~' and not ('\\' or '\'' or '!') ? $"{(char)code}" : Invariant($@"\x{code:x2}");
}
