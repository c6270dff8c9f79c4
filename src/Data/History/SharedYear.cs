namespace PortfolioOpt.Data;

/// <summary>
/// The length of a year on the days that several calendars share. Returns span the days that were left out, so fewer
/// rows hold a whole year's mean and variance.
/// </summary>
internal static class SharedYear
{
    private const double DaysPerYear = 365.25;

    // The year of one exchange varies by up to this share, so a year that is no shorter is the usual one.
    private const double UsualVariation = 0.02;

    // In fewer days, it matters too much on which weekday the history starts.
    private const int FewestDays = 90;

    // A longer step than the longest holiday and its weekends is a hole in the data.
    private const int LongestStep = SharedDays.LongestHoliday + 7;

    /// <summary>The rows in a year: those that the assets share, with a notice, or else the usual number.</summary>
    public static int PeriodsOf(Panel panel, Frequency frequency, ReadContext context)
    {
        int usual = Calendar.PeriodsPerYear(frequency, panel.Times!);
        if (RowsOf(panel) is not int shared)
        {
            return usual;
        }

        context.Notices.Add($"The assets share about {shared} dates a year, which annual figures count, not {usual}.");
        return shared;
    }

    // Null unless there are several calendars, and they share fewer days than a usual year has.
    private static int? RowsOf(Panel panel)
    {
        if (!panel.HasSeveralCalendars || !SharedDays.AreDaily(panel))
        {
            return null;
        }

        DateTime[] times = panel.Times!;
        double[] steps = [.. Calendar.Steps(times).Where(step => step <= LongestStep)];
        double days = steps.Sum();
        int shared = (int)Math.Round(steps.Length * DaysPerYear / days);
        bool isShort = shared < (1 - UsualVariation) * Calendar.PeriodsPerYear(Frequency.Daily, times);
        return days >= FewestDays && isShort ? shared : null;
    }
}
