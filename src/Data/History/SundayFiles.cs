using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Lines up weekly files that are all dated on Sundays. A Sunday starts the week on some sites and ends it on others,
/// so equal dates may be a week apart. The returns of such files correlate at a lag of one row, and not without.
/// </summary>
internal static class SundayFiles
{
    private const int DaysPerWeek = 7;

    // So many series of each side are compared.
    private const int MostCompared = 8;

    // Thinly traded assets do follow others by a week, but by less than this correlation, and this many times that of
    // the same week.
    private const double LeastLaggedCorrelation = 0.3;
    private const double LeastLaggedFactor = 2;

    /// <summary>The series in their order, with first days moved to the Sunday that ends their week.</summary>
    /// <param name="all">The series of all files.</param>
    /// <param name="files">The series of each file whose dates are Sundays.</param>
    /// <param name="context">Takes the notices.</param>
    public static DatedSeries[] Align(DatedSeries[] all, DatedSeries[][] files, ReadContext context)
    {
        if (files.Length < 2 || context.Options.DatedBy is not null)
        {
            return all;
        }

        int?[] leads = LeadsOf(files);
        if (leads.Max() - leads.Min() > 1)
        {
            // No two datings explain three weeks.
            leads = new int?[files.Length];
        }

        Table[] TablesWith(int? lead) => [.. files.Where((_, i) => leads[i] == lead).Select(file => file[0].Table)];
        Table[] early = leads.Max() > leads.Min() ? TablesWith(leads.Max()) : [];
        if (early.Length > 0)
        {
            context.Notices.Add(
                $"The weeks of {NamesOf(early)} were taken as dated by their first day and those of "
                    + $"{NamesOf(TablesWith(leads.Min()))} by their last, as the returns show, so the former were "
                    + "moved to the next Sunday. If all are dated alike, give --dated-by first-day or last-day."
            );
        }

        if (TablesWith(null) is [_, ..] unsure)
        {
            context.Notices.Add(
                $"Several files date their weeks on Sundays, and the returns do not show whether {NamesOf(unsure)} "
                    + "means the first or the last day by it. If the files differ in that, they are a week apart and "
                    + "their correlations are wrong: date them by their Fridays. "
                    + "If all are dated alike, give --dated-by first-day or last-day."
            );
        }

        Dictionary<Table, DateTime[]> moved = files
            .Select(file => file[0])
            .Where(series => early.Contains(series.Table))
            .ToDictionary(series => series.Table, series => Array.ConvertAll(series.Times, NextSunday));
        return [.. all.Select(series => series with { Times = moved.GetValueOrDefault(series.Table, series.Times) })];
    }

    private static DateTime NextSunday(DateTime day) => day == DatedSeries.Unused ? day : day.AddDays(DaysPerWeek);

    private static string NamesOf(Table[] tables) => Spelling.Quote([.. tables.Select(each => each.Description.Name)]);

    // By file: the weeks by which its dates are early beside those of the first file; null if the returns do not tell.
    private static int?[] LeadsOf(DatedSeries[][] files)
    {
        WeeklyChanges[] ChangesOf(DatedSeries[] file) => [.. file.Take(MostCompared).Select(WeeklyChanges.Of)];
        int?[] leads = new int?[files.Length];
        leads[0] = 0;
        List<WeeklyChanges> settled = [.. ChangesOf(files[0])];
        for (int i = 1; i < files.Length; i++)
        {
            WeeklyChanges[] own = ChangesOf(files[i]);
            leads[i] = LeadOf(own, settled);
            if (leads[i] is int lead)
            {
                settled.AddRange(own.Take(MostCompared - settled.Count).Select(series => series.Later(lead)));
            }
        }

        return leads;
    }

    private static int? LeadOf(WeeklyChanges[] own, List<WeeklyChanges> settled)
    {
        Fit FitAt(int lead) =>
            own.SelectMany(series => settled.Select(series.Later(lead).CorrelationWith))
                .Select(pair => new Fit(
                    lead,
                    Math.Abs(pair.Correlation),
                    DatingEvidence.Score(pair.Correlation, pair.Count)
                ))
                .MaxBy(fit => fit.Score)!;
        Fit asWritten = FitAt(0);
        Fit[] fits = [.. new[] { asWritten, FitAt(1), FitAt(-1) }.OrderByDescending(fit => fit.Score)];
        Fit best = fits[0];
        bool isClear = best.Score - fits[1].Score > DatingEvidence.ConvincingLead;
        bool isStrong = best.Correlation >= Math.Max(LeastLaggedCorrelation, LeastLaggedFactor * asWritten.Correlation);
        return isClear && (best == asWritten || isStrong) ? best.Lead : null;
    }

    private sealed record Fit(int Lead, double Correlation, double Score);

    /// <summary>The changes of a <see cref="LevelPath"/> from a week on, with NaN where one is missing.</summary>
    private sealed record WeeklyChanges(int FirstWeek, double[] Changes)
    {
        public static WeeklyChanges Of(DatedSeries series)
        {
            (DateTime[] days, double[] levels) = LevelPath.Of(series);
            int[] weeks = Array.ConvertAll(days, day => DateOnly.FromDateTime(day.AddDays(1)).DayNumber / DaysPerWeek);
            int first = weeks.FirstOrDefault();
            double[] changes = [.. Enumerable.Repeat(double.NaN, weeks.LastOrDefault() - first + 1)];
            for (int row = 1; row < weeks.Length; row++)
            {
                changes[weeks[row] - first] =
                    weeks[row] == weeks[row - 1] + 1 ? levels[row] - levels[row - 1] : double.NaN;
            }

            return new WeeklyChanges(first, changes);
        }

        public WeeklyChanges Later(int weeks) => this with { FirstWeek = FirstWeek + weeks };

        /// <summary>Over the weeks that both have, and their number.</summary>
        public (double Correlation, int Count) CorrelationWith(WeeklyChanges other)
        {
            int end = Math.Min(FirstWeek + Changes.Length, other.FirstWeek + other.Changes.Length);
            List<double> own = [];
            List<double> others = [];
            for (int week = Math.Max(FirstWeek, other.FirstWeek); week < end; week++)
            {
                double change = Changes[week - FirstWeek];
                double otherChange = other.Changes[week - other.FirstWeek];
                if (double.IsFinite(change + otherChange))
                {
                    own.Add(change);
                    others.Add(otherChange);
                }
            }

            return (DatingEvidence.Correlation([.. own], [.. others]), own.Count);
        }
    }
}
