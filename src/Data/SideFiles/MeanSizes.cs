using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>Catches means in the wrong unit: percent without the sign, or per year for shorter rows.</summary>
internal static class MeanSizes
{
    // No mean is more than all of the capital in one period, or than this in a year: 20% a day.
    private const double MostPerYear = 50;

    // Means per year that deserve a second look, for the middle asset and for any.
    private const double HighMedian = 0.5;
    private const double HighMean = 3;

    private const string WayOut =
        "For percent, write 8% or head the column 'Mean (%)'; for means per year, head it 'Annual mean'.";

    /// <summary>Refuses means that cannot be, and warns of those that are unlikely.</summary>
    /// <param name="file">The name of the file.</param>
    /// <param name="means">The means as fractions.</param>
    /// <param name="periodsPerYear">The number of their periods in a year, if that is known.</param>
    /// <param name="areBare">Whether nothing in the file says percent.</param>
    /// <param name="notices">Receives the warning.</param>
    public static void Check(string file, AssetVector means, int? periodsPerYear, bool areBare, List<string> notices)
    {
        (string asset, double largest) = means.MaxBy(mean => Math.Abs(mean.Value));
        double size = Math.Abs(largest);
        int periods = periodsPerYear ?? 1;
        string perYear = periods > 1 ? Invariant($", or {largest * periods * 100:#,0}% a year") : "";
        string claim = Invariant(
            $"{file}: the mean of {MessageText.Quote(asset)} is {largest * 100:G6}% a period{perYear}"
        );
        if ((size > 1 && (areBare || periods > 1)) || size * periods > MostPerYear)
        {
            throw new InputException($"{claim}, which cannot be. {WayOut}");
        }

        double median = means.Select(mean => Math.Abs(mean.Value)).Order().ElementAt(means.Count / 2);
        if (median * periods > HighMedian || size * periods > HighMean)
        {
            notices.Add($"{claim}, which is implausible. {WayOut}");
        }
    }
}
