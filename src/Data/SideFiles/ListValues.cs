using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The number of an asset. With a percent sign, it is already a fraction.</summary>
internal sealed record AssetValue(AssetEntry Entry, double Number, bool HasPercentSign);

/// <summary>Reads and checks the numbers in a list of weights or means.</summary>
internal static class ListValues
{
    // Rounded values may miss their total by this share of it.
    private const double RoundingOfTotal = 0.005;

    private static readonly string[] PercentWords = Phrases.Table(
        "percent percentage pct prozent pourcent pourcentage porcentaje percentuale percentual procent prosent"
    );

    public static List<AssetValue> Read(Grid grid, List<AssetEntry> entries, ReadContext context)
    {
        int[] columns = [.. entries.Select(entry => entry.Column).Distinct()];
        char mark = DecimalMarks.Detect(grid, entries[0].Line, columns, context);
        using RowReader rows = grid.Open();
        rows.DecimalMark = mark;
        List<AssetValue> values = [];
        foreach (AssetEntry entry in entries)
        {
            rows.SkipTo(entry.Line);
            NumberForm form = rows.Number(entry.Column, out double number);
            if (!form.IsNumber())
            {
                throw NoNumber(grid, entry, form, rows.Text(entry.Column), mark);
            }

            values.Add(new AssetValue(entry, number, HasPercentSign: form == NumberForm.Percent));
        }

        return values;
    }

    public static InputException NoNumber(Grid grid, AssetEntry entry, NumberForm form, string cell, char mark)
    {
        string complaint =
            form == NumberForm.Missing
                ? "the value is missing. Give a number, or remove the row."
                : NumberText.Complaint(cell, mark, allowsMissing: false);
        return new InputException($"{Place(grid, entry)}: {complaint}");
    }

    public static InputException NoName(Grid grid, AssetEntry entry) =>
        new($"{Place(grid, entry)}: this value has no asset name. Add the name, or remove the row.");

    /// <summary>Whether a total is a sum, but for rounding.</summary>
    public static bool AddsUp(double total, double sum) =>
        Math.Abs(total - sum) <= (RoundingOfTotal * Math.Abs(sum)) + 1e-12;

    /// <summary>Refuses a name that is blank or repeated.</summary>
    public static void CheckNames(Grid grid, IEnumerable<AssetEntry> entries)
    {
        Dictionary<string, int> lines = [];
        foreach (AssetEntry entry in entries)
        {
            if (entry.Name.Length == 0)
            {
                throw NoName(grid, entry);
            }

            if (!lines.TryAdd(entry.Name, entry.Line))
            {
                throw new InputException(
                    $"{Place(grid, entry)}: this asset already has a value, on line {lines[entry.Name]}. "
                        + "Remove one of the two."
                );
            }
        }
    }

    /// <summary>
    /// Numbers without a percent sign are fractions, unless the heading says percent. Where they would make more sense
    /// the other way, the file is refused.
    /// </summary>
    public static bool BareNumbersArePercent(Grid grid, string heading, List<AssetValue> values, ReadContext context)
    {
        List<AssetValue> bare = values.FindAll(value => !value.HasPercentSign && value.Number != 0);
        if (bare.Count == 0)
        {
            return false;
        }

        string cell = $"{Place(grid, bare[0].Entry)}: {MessageText.Number(bare[0].Number)} has no percent sign";
        if (SaysPercent(heading))
        {
            if (AddsUp(values.Sum(value => value.Number), 1))
            {
                throw FractionOrPercent($"{cell}, but the heading says percent");
            }

            context.Notices.Add(
                $"{cell}, and was read as percent because the heading is {MessageText.Quote(heading)}."
            );
            return true;
        }

        if (values.Exists(value => value.HasPercentSign))
        {
            if (bare.Exists(value => Math.Abs(value.Number) > 1))
            {
                throw FractionOrPercent($"{cell}, but other values have one");
            }

            context.Notices.Add($"{cell}, unlike other values, and was read as a fraction.");
        }

        return false;
    }

    public static bool SaysPercent(string heading) =>
        heading.AsSpan().ContainsAny('%', '\uFF05')
        || heading.Contains("per cent", StringComparison.OrdinalIgnoreCase)
        || PercentWords.Any(word => heading.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static InputException FractionOrPercent(string reason) =>
        new(
            $"{reason}, so it could be a fraction or percent. "
                + "Write all values with the sign, or all as fractions under a plain heading."
        );

    private static string Place(Grid grid, AssetEntry entry) => grid.Place(entry.Line, entry.Column, entry.Name);
}
