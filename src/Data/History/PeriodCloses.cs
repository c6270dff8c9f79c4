namespace PortfolioOpt.Data;

/// <summary>The days on which some series close their weeks, months or longer periods.</summary>
internal sealed class PeriodCloses
{
    // A close is at most this many days before the end of its period: from Wednesday on, in a week.
    private const int MostDaysEarly = 4;

    // A series with longer steps than this many periods does not close each of them.
    private const double LongestStep = 1.5;

    private readonly Frequency frequency;
    private readonly Dictionary<DateTime, int> seriesByDay;
    private readonly bool sundayStartsWeek;
    private readonly DateTime lastDay;
    private readonly DateTime lastBar;

    /// <param name="frequency">The length of the periods.</param>
    /// <param name="series">Series whose dates are settled.</param>
    /// <param name="lastBar">The date of the last bar that is to be placed among them.</param>
    public PeriodCloses(Frequency frequency, IEnumerable<DatedSeries> series, DateTime lastBar)
    {
        this.frequency = frequency;
        this.lastBar = lastBar;
        Series = [.. series.Where(ClosesEachPeriod)];
        IEnumerable<DateTime> days = Series.SelectMany(each => each.Dates.Select(time => time.Date).Distinct());
        seriesByDay = days.CountBy(day => day).ToDictionary();
        lastDay = seriesByDay.Keys.DefaultIfEmpty().Max();
        sundayStartsWeek = new TradingWeek(seriesByDay.Keys).Start == DayOfWeek.Sunday;
    }

    /// <summary>Those of the series that have a value in about every period.</summary>
    public DatedSeries[] Series { get; }

    /// <summary>
    /// Of the last days of the period that starts on a day, the latest that most series share. Where they have none,
    /// Friday or the end of the month.
    /// </summary>
    public DateTime Of(DateTime start)
    {
        bool isWeek = frequency == Frequency.Weekly;
        DateTime end = isWeek ? start.AddDays(6) : Calendar.EndOf(frequency, start);
        bool Holds(DateTime day) => day >= start && day <= end;

        DateTime usual = isWeek ? start.AddDays(DayOfWeek.Friday - start.DayOfWeek) : end;

        // Series that end in the same period were fetched before it was over.
        DateTime fallback = Holds(lastDay) && Holds(lastBar) ? lastDay : usual;
        bool IsClose(DateTime day) =>
            seriesByDay.ContainsKey(day) && !(isWeek && sundayStartsWeek && day.DayOfWeek == DayOfWeek.Sunday);
        return Enumerable
            .Range(0, MostDaysEarly + 1)
            .Select(days => end.AddDays(-days))
            .Where(IsClose)
            .OrderByDescending(day => seriesByDay[day])
            .FirstOrDefault(fallback);
    }

    private bool ClosesEachPeriod(DatedSeries series)
    {
        DateTime[] days = [.. series.Dates];
        double longestSpan = LongestStep * Calendar.StepOf(frequency).Usual * (days.Length - 1);
        return days.Length > 1 && (days.Max() - days.Min()).TotalDays <= longestSpan;
    }
}
