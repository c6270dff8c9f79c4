namespace PortfolioOpt.Data;

/// <summary>The frequency and the periods of a list of dates.</summary>
internal static class Calendar
{
    private const int FewestForSteady = 6;

    // The share of the steps that must be those of a frequency.
    private const double UsualShare = 0.8;

    // The most that the mean step may be, in usual steps. Steps of one to four days that average two are not daily.
    private const double LongestMeanStep = 1.9;

    // The same for a steady calendar, holes included. Weekends alone stretch the mean daily step to 1.4.
    private const double SteadyMeanStep = 1.1;
    private const double SteadyMeanWeekdayStep = 1.7;

    /// <summary>The frequency that most steps between the sorted dates have, or null.</summary>
    public static Frequency? FrequencyOf(DateTime[] times)
    {
        foreach (Frequency frequency in Enum.GetValues<Frequency>())
        {
            if (Fits(frequency, times))
            {
                return frequency;
            }
        }

        return null;
    }

    public static int PeriodsPerYear(Frequency frequency, DateTime[] times) =>
        frequency switch
        {
            Frequency.Daily => new TradingWeek(times).Length switch
            {
                7 => 365,
                6 => 312,
                _ => 252,
            },
            Frequency.Weekly => 52,
            Frequency.Monthly => 12,
            Frequency.Quarterly => 4,
            _ => 1,
        };

    /// <summary>The shortest, the usual and the longest step in days, allowing for weekends and holidays.</summary>
    public static (double Least, double Usual, double Most) StepOf(Frequency frequency) =>
        frequency switch
        {
            Frequency.Daily => (1, 1, 4),
            Frequency.Weekly => (5, 7, 10),
            Frequency.Monthly => (25, 30.44, 35),
            Frequency.Quarterly => (85, 91.31, 97),
            _ => (358, 365.25, 372),
        };

    /// <summary>The first day of the period that holds a time.</summary>
    public static DateTime StartOf(Frequency frequency, DateTime time, DayOfWeek weekStart = DayOfWeek.Monday) =>
        frequency switch
        {
            Frequency.Daily => time.Date,
            Frequency.Weekly => time.Date.AddDays(-((time.DayOfWeek - weekStart + 7) % 7)),
            Frequency.Monthly => new DateTime(time.Year, time.Month, 1),
            Frequency.Quarterly => new DateTime(time.Year, time.Month - ((time.Month - 1) % 3), 1),
            _ => new DateTime(time.Year, 1, 1),
        };

    /// <summary>The last day of the month, quarter or year that holds a time.</summary>
    public static DateTime EndOf(Frequency frequency, DateTime time) =>
        StartOf(frequency, time).AddMonths(12 / PeriodsPerYear(frequency, [])).AddDays(-1);

    /// <summary>Whether the days, in any order, fill a calendar with so few holes that it cannot be chance.</summary>
    public static bool IsSteady(DateTime[] days)
    {
        DateTime[] sorted = [.. days.Distinct().Order()];
        if (sorted.Length < FewestForSteady || FrequencyOf(sorted) is not Frequency frequency)
        {
            return false;
        }

        double meanStep = Steps(sorted).Average() / StepOf(frequency).Usual;
        bool skipsWeekends = frequency == Frequency.Daily && !sorted.Any(IsWeekend);
        return meanStep < (skipsWeekends ? SteadyMeanWeekdayStep : SteadyMeanStep);
    }

    /// <summary>Whether the days rise or fall strictly.</summary>
    public static bool IsSorted(DateTime[] days) =>
        Steps(days).All(step => step > 0) || Steps(days).All(step => step < 0);

    public static bool IsWeekend(DateTime day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    /// <summary>The days from each time to the next.</summary>
    public static IEnumerable<double> Steps(DateTime[] times) =>
        times.Zip(times.Skip(1), (before, after) => (after - before).TotalDays);

    private static bool Fits(Frequency frequency, DateTime[] times)
    {
        (double least, double usual, double most) = StepOf(frequency);
        double[] fitting = [.. Steps(times).Where(step => step >= least && step <= most)];
        return fitting.Length > 0
            && fitting.Length >= UsualShare * (times.Length - 1)
            && (fitting.Length < FewestForSteady || fitting.Average() < LongestMeanStep * usual);
    }
}
