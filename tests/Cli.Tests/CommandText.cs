using System.Globalization;
using System.Runtime.CompilerServices;

namespace PortfolioOpt.Cli.Tests;

/// <summary>
/// Arguments written as at a prompt: <c>$"optimize {file} --risk es {flags}"</c>. The text is split at spaces. A value
/// is never split, so a path may hold spaces, and a list gives an argument for each of its items.
/// </summary>
[InterpolatedStringHandler]
internal sealed class CommandText(int literalLength, int formattedCount)
{
    private readonly List<string> arguments = new(formattedCount + (literalLength / 4));
    private bool isInArgument;

    /// <summary>The arguments of a line, to keep in a variable.</summary>
    public static object[] Words(CommandText line) => [.. line.arguments];

    /// <summary>Splits a line at spaces, and puts a path in place of each placeholder such as FILE.</summary>
    public static object[] Split(string line, params (string Placeholder, string Path)[] files)
    {
        Dictionary<string, string> paths = files.ToDictionary();
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return [.. words.Select(word => paths.GetValueOrDefault(word, word))];
    }

    public void AppendLiteral(string text)
    {
        foreach (char character in text)
        {
            if (character == ' ')
            {
                isInArgument = false;
            }
            else
            {
                AppendFormatted(character);
            }
        }
    }

    public void AppendFormatted(IEnumerable<object> list)
    {
        arguments.AddRange(list.Select(TextOf));
        isInArgument = false;
    }

    public void AppendFormatted(object value)
    {
        if (isInArgument)
        {
            arguments[^1] += TextOf(value);
        }
        else
        {
            arguments.Add(TextOf(value));
            isInArgument = true;
        }
    }

    private static string TextOf(object value) => Convert.ToString(value, CultureInfo.InvariantCulture);
}
