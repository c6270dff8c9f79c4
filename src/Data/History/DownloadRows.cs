using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Leaves out the row that vendors add to weekly or longer bars for the day of the download. It would count a few days,
/// or none, as one more period.
/// </summary>
internal static class DownloadRows
{
    // So many rows show where in its period a regular row lies, if this share of them agree.
    private const int FewestRegular = 4;
    private const double UsualShare = 0.8;

    // The assets of one table may have been fetched on different days.
    private const int MostDownloadDays = 3;

    // Weekends and holidays move a regular row by up to this many days from the start or end of a month.
    private const int MostDaysOff = 4;

    // A holiday on its last day cuts a week to this many days.
    private const int ShortWeek = 6;

    // So many weeks hold a holiday on a Monday.
    private const int WeeksWithHoliday = 26;

    /// <summary>The times of a table's slots, with <see cref="DatedSeries.Unused"/> for such rows.</summary>
    public static DateTime[] LeaveOut(Table table, ReadContext context)
    {
        DateTime[] times = table.Times!;
        bool areDense = times.Length == 0 || (times.Max() - times.Min()).TotalDays < times.Length;
        if (areDense || table.Series.Any(series => Vocabulary.IsProbability(series.Name)))
        {
            return times;
        }

        DateTime[] days = [.. times.Distinct().Order()];
        if (DateOnly.FromDateTime(days[^1]) > context.Options.To)
        {
            return times;
        }

        for (int count = Math.Min(MostDownloadDays, days.Length - FewestRegular); count > 0; count--)
        {
            DateTime[] regular = days[..^count];
            DateTime[] last = days[^count..];
            bool areClose = (last[^1] - last[0]).TotalDays <= MostDaysOff;
            if (
                areClose
                && LongFrequencyOf(regular) is { } frequency
                && last.All(day => IsOff(day, regular, frequency))
            )
            {
                context.Notices.Add(
                    $"{table.Description.Name}: left out {string.Join(", ", last.Select(MessageText.Date))}, which "
                        + $"is no further {FrequencyNames.PeriodOf(frequency)} after {MessageText.Date(regular[^1])} "
                        + "and was taken as the day of the download."
                );
                return Array.ConvertAll(times, time => time >= last[0] ? DatedSeries.Unused : time);
            }
        }

        ReportShortWeek(table, days, context);
        return times;
    }

    private static Frequency? LongFrequencyOf(DateTime[] days)
    {
        double meanStep = (days[^1] - days[0]).TotalDays / (days.Length - 1);
        return
            meanStep >= Calendar.StepOf(Frequency.Weekly).Least
            && Calendar.FrequencyOf(days) is { } frequency and not Frequency.Daily
            ? frequency
            : null;
    }

    // Whether a day after the regular rows fails to make one more of them.
    private static bool IsOff(DateTime day, DateTime[] regular, Frequency frequency)
    {
        bool Mostly(Func<DateTime, bool> test) => regular.Count(test) >= UsualShare * regular.Length;
        double step = (day - regular[^1]).TotalDays;
        if (frequency == Frequency.Weekly)
        {
            return step < Calendar.StepOf(frequency).Least || IsOffItsWeekday(day, regular);
        }

        bool IsAtStart(DateTime time) => (time - Calendar.StartOf(frequency, time)).TotalDays <= MostDaysOff;
        bool IsAtEnd(DateTime time) => (Calendar.EndOf(frequency, time) - time).TotalDays <= MostDaysOff;
        bool IsFirstDay(DateTime time) => time == Calendar.StartOf(frequency, time);
        if (Calendar.StartOf(frequency, day) == Calendar.StartOf(frequency, regular[^1]))
        {
            return Mostly(IsAtStart) || Mostly(IsAtEnd) || step < Calendar.StepOf(frequency).Least;
        }

        if (Mostly(IsAtStart))
        {
            return regular.Skip(1).All(IsFirstDay) ? !IsFirstDay(day) : !IsAtStart(day);
        }

        return Mostly(IsAtEnd) ? !IsAtEnd(day) : step < Calendar.StepOf(frequency).Least;
    }

    private static bool IsOffItsWeekday(DateTime day, DateTime[] regular)
    {
        (DayOfWeek usual, int count) = regular.CountBy(each => each.DayOfWeek).MaxBy(each => each.Value);
        int daysLate = (day.DayOfWeek - usual + 7) % 7;

        // A holiday makes a week start a day late or end a day early, unless the vendor's dates ignore holidays.
        bool ignoresHolidays = count == regular.Length && count >= WeeksWithHoliday;
        bool mayBeHoliday = usual switch
        {
            DayOfWeek.Sunday => false,
            DayOfWeek.Monday => daysLate == 1 && !ignoresHolidays,
            _ => daysLate is 1 or ShortWeek,
        };
        return count >= UsualShare * regular.Length && daysLate > 0 && !mayBeHoliday;
    }

    // A Thursday after Fridays may be the day of the download or the eve of a holiday.
    private static void ReportShortWeek(Table table, DateTime[] days, ReadContext context)
    {
        bool isShort =
            days.Length > FewestRegular
            && (days[^1] - days[^2]).TotalDays == ShortWeek
            && days[..^1].All(day => day.DayOfWeek == days[0].DayOfWeek);
        if (isShort)
        {
            context.Notices.Add(
                $"{table.Description.Name}: the last week ends a day early, on {MessageText.Date(days[^1])}, and "
                    + "counts as a whole one. If that is the day of the download, leave it out with --to."
            );
        }
    }
}
