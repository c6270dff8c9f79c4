using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads one number per asset, such as weights or expected returns, in any encoding and number format that
/// <see cref="ScenarioFile"/> reads.
/// </summary>
public static class AssetVectorFile
{
    // Rounded values may miss their total by this share of it.
    private const double RoundingOfTotal = 0.005;

    /// <summary>
    /// Reads rows of <c>asset,value</c>, or a row of names above a row of values. The header is optional, and <c>5%</c>
    /// is 0.05.
    /// </summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="notices">
    /// Receives a line for everything that was left out or assumed. Show them to the user.
    /// </param>
    /// <param name="options">
    /// Only these options apply: the sheet, decimal mark, encoding and standard input, and the field where there are
    /// several columns of numbers.
    /// </param>
    /// <exception cref="InputException">The file cannot be read, or can be read in more than one way.</exception>
    public static AssetVector Read(string path, ICollection<string>? notices = null, ReadOptions? options = null) =>
        Grid.ReadOne(path, options ?? new(), notices, Read);

    private static AssetVector Read(Grid grid, ReadContext context)
    {
        var list = new AssetListing(grid, context);
        List<AssetValue> values = ReadValues(grid, list.Entries, context);
        if (EndsWithTotal(values))
        {
            context.Notices.Add($"{grid.Place(values[^1].Entry.Line)}: left out the total.");
            values.RemoveAt(values.Count - 1);
        }

        CheckNames(grid, values.Select(value => value.Entry));
        double divisor = BareNumbersArePercent(grid, list.Heading, values, context) ? 100 : 1;
        double[] fractions = [.. values.Select(value => value.HasPercentSign ? value.Number : value.Number / divisor)];
        return new AssetVector(values.Select(value => value.Entry.Name), fractions);
    }

    private static List<AssetValue> ReadValues(Grid grid, List<AssetEntry> entries, ReadContext context)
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
                string complaint =
                    form == NumberForm.Missing
                        ? "the value is missing. Give a number, or remove the row."
                        : NumberText.Complaint(rows.Text(entry.Column), mark, allowsMissing: false);
                throw new InputException($"{Place(grid, entry)}: {complaint}");
            }

            values.Add(new AssetValue(entry, number, HasPercentSign: form == NumberForm.Percent));
        }

        return values;
    }

    // Total is also a company, so the row must add up too.
    private static bool EndsWithTotal(List<AssetValue> values)
    {
        if (values is not [_, .., AssetValue last])
        {
            return false;
        }

        double others = values.SkipLast(1).Sum(value => value.Number);
        bool addsUp = Math.Abs(last.Number - others) <= (RoundingOfTotal * Math.Abs(others)) + 1e-12;
        return addsUp && (last.Entry.Name.Length == 0 || Vocabulary.IsSummary(last.Entry.Name));
    }

    private static void CheckNames(Grid grid, IEnumerable<AssetEntry> entries)
    {
        Dictionary<string, int> lines = [];
        foreach (AssetEntry entry in entries)
        {
            if (entry.Name.Length == 0)
            {
                throw new InputException(
                    $"{Place(grid, entry)}: this value has no asset name. Add the name, or remove the row."
                );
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

    // Numbers without a percent sign are fractions, unless the heading says percent. Where they would make more sense
    // the other way, the file is refused.
    private static bool BareNumbersArePercent(Grid grid, string heading, List<AssetValue> values, ReadContext context)
    {
        List<AssetValue> bare = values.FindAll(value => !value.HasPercentSign && value.Number != 0);
        if (bare.Count == 0)
        {
            return false;
        }

        string cell = $"{Place(grid, bare[0].Entry)}: {MessageText.Number(bare[0].Number)} has no percent sign";
        if (SaysPercent(heading))
        {
            if (Math.Abs(values.Sum(value => value.Number) - 1) < RoundingOfTotal)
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

    private static bool SaysPercent(string heading) =>
        heading.Contains('%')
        || heading.Contains("percent", StringComparison.OrdinalIgnoreCase)
        || heading.Contains("pct", StringComparison.OrdinalIgnoreCase);

    private static InputException FractionOrPercent(string reason) =>
        new(
            $"{reason}, so it could be a fraction or percent. "
                + "Write all values with the sign, or all as fractions under a plain heading."
        );

    private static string Place(Grid grid, AssetEntry entry) => grid.Place(entry.Line, entry.Column, entry.Name);

    // With a percent sign, the number is already a fraction.
    private sealed record AssetValue(AssetEntry Entry, double Number, bool HasPercentSign);
}
