using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Lines up bars that are dated by the first day of their week or month with series that are dated otherwise. Such a
/// bar holds the close of its period, so it is moved to the day on which the other series close that period.
/// </summary>
internal static class PeriodStarts
{
    // The share of a series' dates that must be first days. Its first row may be the day of the listing.
    private const double UsualShare = 0.8;

    // Weekends and holidays put off the first trading day of a month by up to this many days.
    private const int MostDaysLate = 4;

    // So many first dates of a series show that it is daily, without a look at the others.
    private const int FirstDates = 6;

    // Sundays come after Mondays: they may as well end a week, so they need the most to be compared with.
    private static readonly Dating[] Datings =
    [
        new(Frequency.Weekly, DayOfWeek.Monday),
        new(Frequency.Weekly, DayOfWeek.Sunday),
        new(Frequency.Monthly),
        new(Frequency.Quarterly),
        new(Frequency.Yearly),
    ];

    /// <summary>The series in their order, some with other times.</summary>
    public static DatedSeries[] Align(DatedSeries[] all, ReadContext context)
    {
        Dating?[] datings = [.. all.GroupBy(series => series.Table).SelectMany(table => DatingsOf([.. table]))];
        all = SundayFiles.Align(all, FilesOfSundays(all, datings), context);
        bool areAlike = datings.Distinct().Count() == 1 && context.Options.DatedBy != DatedBy.FirstDay;
        if (areAlike || Array.TrueForAll(datings, dating => dating is null))
        {
            return all;
        }

        DatedSeries[] aligned = [.. all];
        List<DatedSeries> settled = [.. all.Where((_, j) => datings[j] is null)];
        foreach (Dating dating in Datings.Where(datings.Contains))
        {
            int[] members = [.. Enumerable.Range(0, all.Length).Where(j => datings[j] == dating)];
            DatedSeries[] moved = Move(Array.ConvertAll(members, j => all[j]), dating, settled, context);
            foreach ((int j, DatedSeries series) in members.Zip(moved))
            {
                aligned[j] = series;
            }

            settled.AddRange(moved);
        }

        DropVacatedSlots(all, aligned);
        return aligned;
    }

    private static DatedSeries[][] FilesOfSundays(DatedSeries[] all, Dating?[] datings) =>
        [
            .. all.Zip(datings)
                .GroupBy(each => each.First.Table)
                .Where(file => file.All(each => each.Second?.WeekStart == DayOfWeek.Sunday))
                .Select(file => file.Select(each => each.First).ToArray()),
        ];

    // A table may hold series of several calendars, each with gaps on the dates of the others.
    private static IEnumerable<Dating?> DatingsOf(DatedSeries[] table)
    {
        Dating? common = DatingOf(table[0].Times.Where(time => time != DatedSeries.Unused));
        return table.Select(series => common ?? DatingOf(series.Dates));
    }

    private static Dating? DatingOf(IEnumerable<DateTime> dates)
    {
        DateTime[] first = [.. dates.Take(FirstDates)];
        double leastSpan = (first.Length - 1) * Calendar.StepOf(Frequency.Weekly).Least;
        if (first.Length < 2 || (first.Max() - first.Min()).TotalDays < leastSpan)
        {
            return null;
        }

        DateTime[] days = [.. dates.Distinct().Order()];
        Frequency? frequency = Calendar.FrequencyOf(days);
        bool Fits(Dating dating) =>
            dating.Frequency == frequency && days.Count(dating.Starts) >= UsualShare * days.Length;
        return Array.Find(Datings, Fits);
    }

    private static DatedSeries[] Move(DatedSeries[] bars, Dating dating, List<DatedSeries> others, ReadContext context)
    {
        var closes = new PeriodCloses(
            dating.Frequency,
            others,
            lastBar: bars.SelectMany(series => series.Dates).DefaultIfEmpty().Max()
        );
        DateTime AsFirstDay(DateTime day) => closes.Of(dating.StartOf(day));

        // A week that ends on Sunday closes with the Friday before. Any other date is the day of its price.
        DateTime AsLastDay(DateTime day) =>
            dating.WeekStart == DayOfWeek.Sunday ? closes.Of(Calendar.StartOf(Frequency.Weekly, day)) : day;
        var evidence = new DatingEvidence(bars, closes.Series, AsFirstDay, AsLastDay);
        DatedBy? shown = context.Options.DatedBy ?? evidence.ByReturns();
        DatedBy datedBy = shown ?? (dating.WeekStart == DayOfWeek.Sunday ? evidence.BySpan() : DatedBy.FirstDay);
        Func<DateTime, DateTime> closeOf = datedBy == DatedBy.FirstDay ? AsFirstDay : AsLastDay;
        if (context.Options.DatedBy is null)
        {
            context.Notices.Add(Notice(bars, dating, datedBy, isShown: shown is not null, closeOf));
        }

        DatedSeries Moved(DatedSeries series) =>
            series with
            {
                Times =
                [
                    .. series.Times.Select((day, slot) => series.HasValue(slot) ? closeOf(day) : DatedSeries.Unused),
                ],
            };
        return Array.ConvertAll(bars, Moved);
    }

    private static string Notice(
        DatedSeries[] bars,
        Dating dating,
        DatedBy datedBy,
        bool isShown,
        Func<DateTime, DateTime> closeOf
    )
    {
        string names = MessageText.FirstFew(bars.Select(each => MessageText.Quote(each.Series.Name)), bars.Length);
        DateTime example = bars.SelectMany(series => series.Dates).DefaultIfEmpty(bars[0].Times.Max()).Min();
        bool isFirst = datedBy == DatedBy.FirstDay;
        return $"The {FrequencyNames.PeriodOf(dating.Frequency)}s of {names} were taken as dated by their "
            + $"{(isFirst ? "first" : "last")} day{(isShown ? ", as the returns show" : "")}: "
            + $"the row of {MessageText.Date(example)} is the close of {MessageText.Date(closeOf(example))}. "
            + $"If not, give --dated-by {(isFirst ? "last-day" : "first-day")}.";
    }

    // The dates that only moved series had would otherwise stay behind as empty rows.
    private static void DropVacatedSlots(DatedSeries[] before, DatedSeries[] after)
    {
        foreach (IGrouping<Table, int> table in Enumerable.Range(0, before.Length).GroupBy(j => before[j].Table))
        {
            int[] unmoved = [.. table.Where(j => ReferenceEquals(before[j], after[j]))];
            if (unmoved.Length == 0 || unmoved.Length == table.Count())
            {
                continue;
            }

            bool IsInUse(int slot) => unmoved.Any(j => before[j].HasValue(slot));
            DateTime[] times = [.. before[unmoved[0]].Times.Select((day, i) => IsInUse(i) ? day : DatedSeries.Unused)];
            Array.ForEach(unmoved, j => after[j] = before[j] with { Times = times });
        }
    }

    /// <summary>A way to date periods by their first day.</summary>
    private sealed record Dating(Frequency Frequency, DayOfWeek WeekStart = DayOfWeek.Monday)
    {
        public DateTime StartOf(DateTime day) => Calendar.StartOf(Frequency, day, WeekStart);

        public bool Starts(DateTime day) =>
            (day - StartOf(day)).TotalDays <= (Frequency == Frequency.Weekly ? 0 : MostDaysLate);
    }
}
