using System.Globalization;

namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>Sorts the rows of a walk into calendar years, by the date of each return.</summary>
internal sealed class WalkCalendar
{
    private const string IsoDate = "yyyy-MM-dd";
    private const int DaysPerWeek = 7;
    private const int ShortestMonth = 28;
    private const double MeanMonth = 365.25 / 12;

    // The days by which a long weekend can bring the close of a week or a month forward.
    private const int LongWeekend = 3;

    // Each year, with its returns counted from the first one held.
    private readonly List<(CalendarYear Year, int Start, int Count)> years = [];

    /// <param name="history">The history. Without dates there are no years.</param>
    /// <param name="firstRow">The first row held, which has rows before it.</param>
    public WalkCalendar(ReturnHistory history, int firstRow)
    {
        DateOnly[] dates = DatesOf(history);
        int start = firstRow;
        foreach (IGrouping<int, DateOnly> year in dates.Skip(firstRow).GroupBy(date => date.Year))
        {
            int end = start + year.Count();
            bool startsLate = dates[start - 1].Year == year.Key;
            bool endsEarly = end == dates.Length && !EndsItsYear(dates);
            var span = new CalendarYear(year.Key, dates[start], dates[end - 1], startsLate || endsEarly);
            years.Add((span, start - firstRow, end - start));
            start = end;
        }
    }

    /// <summary>The years that some returns reach, which start with the first row held.</summary>
    public IEnumerable<CalendarYear> YearsOf(IReadOnlyList<double> returns)
    {
        foreach ((CalendarYear year, int start, int count) in years.Where(year => year.Start < returns.Count))
        {
            IEnumerable<double> factors = returns.Skip(start).Take(count).Select(each => Math.Max(1 + each, 0));
            yield return year with
            {
                Return = factors.Aggregate(1.0, (product, factor) => product * factor) - 1,
            };
        }
    }

    // Empty unless every label is a date, with or without a time of day, and they are in order.
    private static DateOnly[] DatesOf(ReturnHistory history)
    {
        List<DateOnly> dates = [];
        foreach (string label in history.Labels ?? [])
        {
            string day = label.Split('T', ' ')[0];
            bool isDate = DateOnly.TryParseExact(day, IsoDate, CultureInfo.InvariantCulture, default, out var date);
            if (!isDate || date < dates.LastOrDefault())
            {
                return [];
            }

            dates.Add(date);
        }

        return [.. dates];
    }

    // Whether the last row is a whole period, and the next one would be dated in another year.
    private static bool EndsItsYear(DateOnly[] dates)
    {
        int[] steps = [.. dates.Zip(dates.Skip(1), (from, to) => to.DayNumber - from.DayNumber)];
        int usualStep = steps.Order().ElementAt((steps.Length - 1) / 2);
        DateOnly last = dates[^1];
        if (steps[^1] < usualStep - LongWeekend)
        {
            return false;
        }

        if (usualStep >= ShortestMonth)
        {
            return last.Month + Math.Round(usualStep / MeanMonth) > 12;
        }

        int daysLeft = new DateOnly(last.Year, 12, 31).DayNumber - last.DayNumber;
        if (usualStep >= DaysPerWeek - LongWeekend)
        {
            return daysLeft < usualStep;
        }

        // Of daily rows, only days of the week on which the history never has one may be left.
        HashSet<DayOfWeek> tradingDays = [.. dates.Select(date => date.DayOfWeek)];
        return !Enumerable.Range(1, daysLeft).Any(days => tradingDays.Contains(last.AddDays(days).DayOfWeek));
    }
}
