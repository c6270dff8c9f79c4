namespace PortfolioOpt.Data;

/// <summary>
/// Settles the time of each slot of a table. A daily close often carries a time of day and a zone, which must not keep
/// it from joining others on its date. So only intraday data keep their times, in UTC.
/// </summary>
internal static class RowTimes
{
    // Below this share of distinct days, the times of day are what tells the rows apart.
    private const double IntradayShare = 0.75;

    /// <param name="keys">The dates as they are written.</param>
    /// <param name="days">Their days, by slot.</param>
    /// <param name="series">The series of the table.</param>
    /// <param name="context">Takes the notices.</param>
    public static DateTime[] Of(RowKeys keys, DateTime[] days, Series[] series, ReadContext context)
    {
        List<WrittenDate> dates = keys.Dates;
        bool RepeatsDays(Func<int, bool> hasSlot)
        {
            DateTime[] own = [.. days.Where((_, slot) => hasSlot(slot))];
            return own.Distinct().Count() < IntradayShare * own.Length;
        }

        // Two markets in one table have two rows a day, but each asset has a value in only one of them.
        bool isIntraday =
            dates.Exists(date => date.Time != dates[0].Time)
            && series.Select(each => each.Lines).Distinct().Any(lines => RepeatsDays(slot => lines[slot] > 0))
            && series.Any(each => RepeatsDays(slot => !double.IsNaN(each.Values[slot])));
        return isIntraday
            ? [.. days.Zip(dates, (day, date) => date.InUtc(day))]
            : new MidnightStamps(keys, days).LocalDays(series, context);
    }
}
