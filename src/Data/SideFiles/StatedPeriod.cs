using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>A covariance in the period of its file, which is null if the file does not say.</summary>
internal sealed record StatedCovariance(CovarianceMatrix Matrix, StatedPeriod? Period);

/// <summary>The period that a file says its figures are for.</summary>
/// <param name="File">The name of the file.</param>
/// <param name="Words">The heading or title that says so.</param>
/// <param name="Period">The period.</param>
internal sealed record StatedPeriod(string File, string Words, Period Period)
{
    // Daily data have more periods in a year than this, however many days their weeks have.
    private const int MostWeeks = 53;

    /// <summary>The start of a message.</summary>
    public string Claim => $"{File}: {MessageText.Quote(Words)} says that the figures are per {Period.Name}";

    /// <summary>From the first text that names a period; null if none does.</summary>
    public static StatedPeriod? Find(Grid grid, IEnumerable<string> texts)
    {
        foreach (string text in texts.Where(text => text.Length > 0))
        {
            switch (PeriodWords.In(text))
            {
                case [Period only]:
                    return new StatedPeriod(grid.Name, text, only);
                case [Period first, Period second, ..]:
                    throw new InputException(
                        $"{grid.Name}: by {MessageText.Quote(text)}, the figures could be per {first.Name} or per "
                            + $"{second.Name}. Name only their own period."
                    );
            }
        }

        return null;
    }

    /// <summary>What takes a mean or a covariance to the period of the data. Both grow in proportion to time.</summary>
    public double FactorTo(int? periodsPerYear, ICollection<string>? notices)
    {
        if (periodsPerYear is not int periods)
        {
            throw new InputException(
                $"{Claim}, and the data do not tell how long their periods are. Give the data regular dates, "
                    + "or give figures per row of the data, under a heading that names no period."
            );
        }

        if (periods == Period.PerYear || (Period == PeriodWords.Day && periods > MostWeeks))
        {
            return 1;
        }

        string step =
            Period.PerYear == 1 ? $"divided by {periods}" : Invariant($"multiplied by {Period.PerYear}/{periods}");
        notices?.Add($"{Claim}, so they were {step}, for {MessageText.Count(periods, "period")} a year.");
        return (double)Period.PerYear / periods;
    }
}
