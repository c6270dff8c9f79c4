using System.Text;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Reads a file of constraints as text. The optimizers parse it.</summary>
internal static class ConstraintFile
{
    /// <exception cref="InputException">The file cannot be read, or is not UTF-8.</exception>
    public static string ReadText(string path)
    {
        string text;
        try
        {
            text = File.ReadAllText(path, Encoding.UTF8);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Path.Exists(path) ? "it is not a file that can be read" : "there is no such file";
            throw new InputException($"--constraints {path}: {cause}. Check the path.", failure);
        }

        // Bytes that are not UTF-8 are decoded as U+FFFD, and UTF-16 without a byte order mark leaves zeros.
        int bad = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        if (bad >= 0)
        {
            int line = text.AsSpan(0, bad).Count('\n') + 1;
            throw new InputException($"{path}, line {line}: this is not UTF-8 text. Save the file as UTF-8.");
        }

        return text;
    }
}
