using PortfolioOpt.Analysis.Regulation;
using PortfolioOpt.Models;

namespace PortfolioOpt.Cli.Commands;

/// <summary>Tells the user which rows a daily figure counts as business days.</summary>
internal static class BusinessDayNotes
{
    private const int BusinessWeek = 5;

    /// <summary>The business days of each position.</summary>
    public static (string Name, BusinessDays Days)[] Take(
        Session session,
        ScenarioSet scenarios,
        IEnumerable<(string Name, Outcomes Returns)> positions,
        int periodsPerYear
    )
    {
        (string Name, BusinessDays Days)[] all =
        [
            .. positions.Select(each => (each.Name, BusinessDays.Of(each.Returns, scenarios.LabelOf))),
        ];
        int rowsPerWeek = (int)Math.Round((double)periodsPerYear / HistoryRules.WeeksPerYear);
        if (rowsPerWeek < BusinessWeek)
        {
            return all;
        }

        string[] carried = [.. all.Where(each => each.Days.RestDays > 0).Select(each => each.Name)];
        if (carried.Length > 0)
        {
            session.Note($"Left out the weekends of {List(carried)}, which are carried forward and no business days.");
        }

        ILookup<int, string> byWeek = all.ToLookup(each => rowsPerWeek - each.Days.RestDays, each => each.Name);
        foreach (IGrouping<int, string> names in byWeek.Where(week => week.Key > BusinessWeek))
        {
            session.Note(LongWeek(names.Key, [.. names]));
        }

        return all;
    }

    // A horizon of so many weeks has days / 5 times the rows, and so the root of that times the risk.
    private static string LongWeek(int days, string[] names)
    {
        double weeks = (double)HistoryRules.DaysPerYear / days;
        double percentMore = 100 * (Math.Sqrt((double)days / BusinessWeek) - 1);
        return Invariant($"The returns of {List(names)} have {days} days a week, and each counts as a business day. ")
            + Invariant($"So {HistoryRules.DaysPerYear} returns cover {weeks:F0} weeks, not a year, and the horizon ")
            + Invariant(
                $"is shorter too: over that of a five-day market, the figures would be {percentMore:F0}% higher."
            );
    }

    private static string List(string[] names) => MessageText.FirstFew(names.Select(MessageText.Quote), names.Length);
}
