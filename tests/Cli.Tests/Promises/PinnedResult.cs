using System.Globalization;
using System.Text.Json;
using Microsoft.VisualBasic.FileIO;

namespace PortfolioOpt.Cli.Tests.Promises;

/// <summary>
/// Lists what a result breaks of the one that a release wrote. Keys and columns may be added; each old one must be
/// there with its old value.
/// </summary>
/// <param name="keysOnly">Whether the values and the number of rows are free to change.</param>
/// <param name="folder">What today's run had before each file name, and the release's run had not.</param>
internal sealed class PinnedResult(bool keysOnly, string folder = "")
{
    private const double Tolerance = 1e-7;

    // Figures below this size are compared as if they had it.
    private const double SmallFigure = 1e-3;

    // Sentences for people, and which engine answered.
    private static readonly string[] FreeToChange =
    [
        "notes",
        "findings",
        "warnings",
        "reason",
        "statement",
        "engine",
        "constraint",
    ];

    public IEnumerable<string> BreaksInJson(string old, string now) =>
        Breaks(JsonElement.Parse(old), JsonElement.Parse(now), "$");

    /// <summary>Columns are found by their headings, and must keep their order.</summary>
    public IEnumerable<string> BreaksInCsv(string old, string now)
    {
        string[][] oldRows = RowsOf(old);
        string[][] rows = RowsOf(now);
        if (!keysOnly && oldRows.Length != rows.Length)
        {
            yield return $"There were {oldRows.Length} rows, and there are {rows.Length}.";
            yield break;
        }

        int previous = -1;
        foreach ((int oldColumn, string heading) in oldRows[0].Index())
        {
            int column = Array.IndexOf(rows[0], heading, previous + 1);
            if (column < 0)
            {
                yield return $"The column '{heading}' is gone or out of order.";
                continue;
            }

            previous = column;
            if (keysOnly || FreeToChange.Contains(heading))
            {
                continue;
            }

            for (int row = 1; row < rows.Length; row++)
            {
                if (!Agree(oldRows[row][oldColumn], rows[row][column]))
                {
                    yield return $"'{heading}' in row {row} was {oldRows[row][oldColumn]} and is {rows[row][column]}.";
                }
            }
        }
    }

    private static string[][] RowsOf(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (!parser.EndOfData)
        {
            rows.Add(parser.ReadFields());
        }

        return [.. rows];
    }

    private static bool Agree(string old, string now) =>
        old == now
        || (
            IsFigure(old, out double oldFigure)
            && IsFigure(now, out double figure)
            && Math.Abs(oldFigure - figure) <= Tolerance * Math.Max(Math.Abs(oldFigure), SmallFigure)
        );

    private static bool IsFigure(string text, out double figure) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out figure) && double.IsFinite(figure);

    private static bool IsFreeToChange(JsonProperty field)
    {
        // The regulatory commands describe their method in a sentence; elsewhere a method is a one-word name.
        bool isDescription = field.Name == "method" && field.Value.GetString().Contains(' ');
        return isDescription || FreeToChange.Contains(field.Name);
    }

    private IEnumerable<string> Breaks(JsonElement old, JsonElement now, string place)
    {
        if (old.ValueKind != now.ValueKind)
        {
            bool isGapInSearch =
                keysOnly && (old.ValueKind is JsonValueKind.Null || now.ValueKind is JsonValueKind.Null);
            return isGapInSearch ? [] : [$"{place} was {old.ValueKind} and is {now.ValueKind}."];
        }

        return old.ValueKind switch
        {
            JsonValueKind.Object => old.EnumerateObject().SelectMany(field => BreaksOfField(field, now, place)),
            JsonValueKind.Array => BreaksOfItems(old, now, place),
            JsonValueKind.String when folder + old.GetString() == now.GetString() => [],
            _ when keysOnly || Agree(old.ToString(), now.ToString()) => [],
            _ => [$"{place} was {old} and is {now}."],
        };
    }

    private IEnumerable<string> BreaksOfField(JsonProperty old, JsonElement parent, string place)
    {
        if (!parent.TryGetProperty(old.Name, out JsonElement now))
        {
            return [$"{place}.{old.Name} is gone."];
        }

        bool isExcused = IsFreeToChange(old) && old.Value.ValueKind == now.ValueKind;
        return isExcused ? [] : Breaks(old.Value, now, $"{place}.{old.Name}");
    }

    private IEnumerable<string> BreaksOfItems(JsonElement old, JsonElement now, string place)
    {
        int oldCount = old.GetArrayLength();
        int count = now.GetArrayLength();
        bool isEmptied = oldCount > 0 && count == 0;
        if (keysOnly ? isEmptied : oldCount != count)
        {
            return [$"{place} had {oldCount} items and has {count}."];
        }

        return Enumerable.Range(0, Math.Min(oldCount, count)).SelectMany(i => Breaks(old[i], now[i], $"{place}[{i}]"));
    }
}
