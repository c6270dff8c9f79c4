using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Expected returns as fractions, in the period of their file.</summary>
/// <param name="Means">The means.</param>
/// <param name="Period">Their period; null if the file does not say.</param>
/// <param name="AreBare">Whether nothing in the file says percent.</param>
internal sealed record StatedMeans(AssetVector Means, StatedPeriod? Period, bool AreBare)
{
    private const double BasisPoint = 1e-4;

    public static StatedMeans Read(string path, ICollection<string> notices, ReadOptions options) =>
        Grid.ReadOne(path, options, notices, Read);

    public static StatedMeans Read(Grid grid, ReadContext context)
    {
        var list = new AssetListing(grid, AssetListing.ReadRows(grid, context), context);
        List<AssetValue> values = AssetVectorFile.ValuesOf(grid, list, context);
        string[] texts = [list.Heading, .. list.Remarks];
        string units = Array.Find(texts, text => SaysPercent(text) || SaysBasisPoints(text)) ?? list.Heading;
        bool hasSigns = values.Exists(value => value.HasPercentSign);
        StatedPeriod? period = StatedPeriod.Find(grid, texts);
        if (SaysBasisPoints(units) && !hasSigns)
        {
            context.Notices.Add(
                $"{grid.Name}: the means were read as basis points because of {MessageText.Quote(units)}."
            );
            return new(AssetVectorFile.VectorOf(values, 1 / BasisPoint), period, AreBare: false);
        }

        bool arePercent = ListValues.BareNumbersArePercent(grid, units, values, context);
        return new(AssetVectorFile.VectorOf(values, arePercent ? 100 : 1), period, AreBare: !arePercent && !hasSigns);
    }

    public AssetVector Times(double factor) => new(Means.Assets, [.. Means.Select(mean => mean.Value * factor)]);

    /// <summary>The means in the period of a covariance, where there is no history to set one.</summary>
    public AssetVector Beside(StatedCovariance covariance, string file, List<string> notices)
    {
        if (AreBare && Means.Any(mean => Math.Abs(mean.Value) > 1))
        {
            notices.Add(
                $"{file}: some means are above 1, which is 100% a period, and were taken as they stand. "
                    + "For percent, write 8% or head the column 'Mean (%)'."
            );
        }

        if (Period is not null && covariance.Period is not null)
        {
            return Times(Period.FactorTo(covariance.Period.Period.PerYear, notices));
        }

        if ((Period ?? covariance.Period) is { } only)
        {
            notices.Add($"{only.Claim}. The other file names no period, and was taken to have the same.");
        }

        return Means;
    }

    // A title may quote a figure, as in "Risk-free rate 3%".
    private static bool SaysPercent(string text) =>
        ListValues.SaysPercent(text) && (!text.Any(char.IsDigit) || UnitWords.In(text) is not null);

    private static bool SaysBasisPoints(string text) =>
        !text.Any(char.IsDigit)
        && (
            text.Contains("basis point", StringComparison.OrdinalIgnoreCase)
            || Phrases.WordsOf(text).Any(word => word is "bp" or "bps" or "basispunkte")
        );
}
