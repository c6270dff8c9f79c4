namespace PortfolioOpt.Data;

/// <summary>The rhythm of a list of dates.</summary>
internal static class Calendar
{
    private const int FewestForSteady = 6;
    private const double UsualShare = 0.8;

    /// <summary>The frequency that most steps between the sorted dates have, or null.</summary>
    public static Frequency? FrequencyOf(DateTime[] times)
    {
        foreach (Frequency frequency in Enum.GetValues<Frequency>())
        {
            (double least, double usual, double most) = StepOf(frequency);
            double[] fitting = [.. Steps(times).Where(step => step >= least && step <= most)];
            if (
                fitting.Length > 0
                && fitting.Length >= UsualShare * (times.Length - 1)
                && (fitting.Length < FewestForSteady || fitting.Average() < 1.9 * usual)
            )
            {
                return frequency;
            }
        }

        return null;
    }

    public static int PeriodsPerYear(Frequency frequency, DateTime[] times) =>
        frequency switch
        {
            // Markets that rest on Friday and Saturday have five days too.
            Frequency.Daily => times.CountBy(time => time.DayOfWeek).Count(day => day.Value * 14 >= times.Length) == 7
                ? 365
                : 252,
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
    public static DateTime StartOf(Frequency frequency, DateTime time) =>
        frequency switch
        {
            Frequency.Daily => time.Date,
            Frequency.Weekly => time.Date.AddDays(-(((int)time.DayOfWeek + 6) % 7)),
            Frequency.Monthly => new DateTime(time.Year, time.Month, 1),
            Frequency.Quarterly => new DateTime(time.Year, time.Month - ((time.Month - 1) % 3), 1),
            _ => new DateTime(time.Year, 1, 1),
        };

    /// <summary>Whether the days, in any order, fill a calendar with so few holes that it cannot be chance.</summary>
    public static bool IsSteady(DateTime[] days)
    {
        DateTime[] sorted = [.. days.Distinct().Order()];
        if (sorted.Length < FewestForSteady || FrequencyOf(sorted) is not Frequency frequency)
        {
            return false;
        }

        double stretch = Steps(sorted).Average() / StepOf(frequency).Usual;
        return stretch < (frequency == Frequency.Daily && !sorted.Any(IsWeekend) ? 1.7 : 1.1);
    }

    public static bool IsSorted(DateTime[] days) =>
        Steps(days).All(step => step > 0) || Steps(days).All(step => step < 0);

    public static bool IsWeekend(DateTime day) => day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    private static IEnumerable<double> Steps(DateTime[] times) =>
        times.Zip(times.Skip(1), (before, after) => (after - before).TotalDays);
}
