using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads one number per asset, such as weights or expected returns, in any encoding and number format that
/// <see cref="ScenarioFile"/> reads. It takes the numbers as they stand: <see cref="HoldingsFile"/> reads the exports
/// of brokers too, and <see cref="MomentFile"/> converts means to the period of the data.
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

    /// <summary>The numbers as they are written, without a last row of totals.</summary>
    internal static List<AssetValue> ValuesOf(Grid grid, AssetListing list, ReadContext context)
    {
        List<AssetValue> values = ListValues.Read(grid, list.Entries, context);
        if (EndsWithTotal(values))
        {
            context.Notices.Add($"{grid.Place(values[^1].Entry.Line)}: left out the total.");
            values.RemoveAt(values.Count - 1);
        }

        ListValues.CheckNames(grid, values.Select(value => value.Entry));
        return values;
    }

    /// <summary>The values, of which those without a percent sign are divided.</summary>
    internal static AssetVector VectorOf(List<AssetValue> values, double divisor)
    {
        double[] fractions = [.. values.Select(value => value.HasPercentSign ? value.Number : value.Number / divisor)];
        return new AssetVector(values.Select(value => value.Entry.Name), fractions);
    }

    private static AssetVector Read(Grid grid, ReadContext context)
    {
        var list = new AssetListing(grid, AssetListing.ReadRows(grid, context), context);
        List<AssetValue> values = ValuesOf(grid, list, context);
        if (PeriodWords.In(list.Heading) is [Period period])
        {
            context.Notices.Add($"{new StatedPeriod(grid.Name, list.Heading, period).Claim}. They were not converted.");
        }

        return VectorOf(values, ListValues.BareNumbersArePercent(grid, list.Heading, values, context) ? 100 : 1);
    }

    // Total is also a company, so the row must add up too.
    private static bool EndsWithTotal(List<AssetValue> values) =>
        values is [_, .., AssetValue last]
        && ListValues.AddsUp(last.Number, values.SkipLast(1).Sum(value => value.Number))
        && (last.Entry.Name.Length == 0 || Vocabulary.IsSummary(last.Entry.Name));
}
