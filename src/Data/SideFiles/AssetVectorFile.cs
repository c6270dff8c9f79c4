using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads one number per asset, such as weights or expected returns, in any encoding and number format that
/// <see cref="ScenarioFile"/> reads.
/// </summary>
public static class AssetVectorFile
{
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

    private static AssetVector Read(Grid grid, ReadContext reading)
    {
        var list = new AssetListing(grid, reading);
        char mark = DecimalMarks.Detect(
            grid,
            list.Entries[0].Line,
            [.. list.Entries.Select(entry => entry.Column).Distinct()],
            reading
        );
        List<(AssetEntry Entry, double Value, NumberForm Form)> read = [];
        using (RowReader rows = grid.Open())
        {
            rows.DecimalMark = mark;
            foreach (AssetEntry entry in list.Entries)
            {
                while (rows.Line < entry.Line && rows.Read()) { }

                NumberForm form = rows.Number(entry.Column, out double value);
                read.Add(
                    form >= NumberForm.Plain
                        ? (entry, value, form)
                        : throw new InputException(
                            $"{Place(grid, entry)}: "
                                + $"{(form == NumberForm.Missing ? "the value is missing. Give a number, or remove the row." : NumberText.Complaint(rows.Text(entry.Column), mark, allowsMissing: false))}"
                        )
                );
            }
        }

        // Total is also a company, so the row must add up too.
        double others = read.SkipLast(1).Sum(item => item.Value);
        if (
            read.Count > 1
            && (read[^1].Entry.Name.Length == 0 || Vocabulary.IsSummary(read[^1].Entry.Name))
            && Math.Abs(read[^1].Value - others) <= 0.005 * Math.Abs(others) + 1e-12
        )
        {
            reading.Notices.Add($"{grid.Place(read[^1].Entry.Line)}: left out the total.");
            read.RemoveAt(read.Count - 1);
        }

        CheckNames(grid, read.Select(item => item.Entry));
        double divisor = BareDivisor(grid, list.Heading, read, reading);
        return new AssetVector(
            read.Select(item => item.Entry.Name),
            [.. read.Select(item => item.Form == NumberForm.Plain ? item.Value / divisor : item.Value)]
        );
    }

    private static string Place(Grid grid, AssetEntry entry) => grid.Place(entry.Line, entry.Column, entry.Name);

    private static void CheckNames(Grid grid, IEnumerable<AssetEntry> entries)
    {
        Dictionary<string, int> lines = [];
        foreach (AssetEntry entry in entries)
        {
            if (entry.Name.Length == 0 || !lines.TryAdd(entry.Name, entry.Line))
            {
                throw new InputException(
                    entry.Name.Length == 0
                        ? $"{Place(grid, entry)}: this value has no asset name. Add the name, or remove the row."
                        : $"{Place(grid, entry)}: this asset already has a value, on line {lines[entry.Name]}. "
                            + "Remove one of the two."
                );
            }
        }
    }

    /// <summary>100 where numbers without a percent sign are percent all the same, or else 1.</summary>
    private static double BareDivisor(
        Grid grid,
        string heading,
        List<(AssetEntry Entry, double Value, NumberForm Form)> read,
        ReadContext reading
    )
    {
        var bare = read.FindAll(item => item.Form == NumberForm.Plain && item.Value != 0);
        bool isMixed = read.Exists(item => item.Form == NumberForm.Percent);
        bool isHeaded =
            heading.Contains('%')
            || heading.Contains("percent", StringComparison.OrdinalIgnoreCase)
            || heading.Contains("pct", StringComparison.OrdinalIgnoreCase);
        if (bare.Count == 0 || !(isMixed || isHeaded))
        {
            return 1;
        }

        string cell = $"{Place(grid, bare[0].Entry)}: {MessageText.Number(bare[0].Value)} has no percent sign";
        if (
            isHeaded
                ? Math.Abs(read.Sum(item => item.Value) - 1) < 0.005
                : bare.Exists(item => Math.Abs(item.Value) > 1)
        )
        {
            throw new InputException(
                $"{cell}, but {(isHeaded ? "the heading says percent" : "other values have one")}, "
                    + "so it could be a fraction or percent. "
                    + "Write all values with the sign, or all as fractions under a plain heading."
            );
        }

        reading.Notices.Add(
            isHeaded
                ? $"{cell}, and was read as percent because the heading is {MessageText.Quote(heading)}."
                : $"{cell}, unlike other values, and was read as a fraction."
        );
        return isHeaded ? 100 : 1;
    }
}
