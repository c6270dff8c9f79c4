using System.Numerics.Tensors;

namespace PortfolioOpt.Data;

/// <summary>Tells whether bars are dated by their first or their last day, from the series beside them.</summary>
/// <param name="bars">The series in question.</param>
/// <param name="others">Series whose dates are settled.</param>
/// <param name="asFirstDay">The day on which a bar closes, if its date is its first day.</param>
/// <param name="asLastDay">The same, if its date is its last day.</param>
internal sealed class DatingEvidence(
    DatedSeries[] bars,
    DatedSeries[] others,
    Func<DateTime, DateTime> asFirstDay,
    Func<DateTime, DateTime> asLastDay
)
{
    // So many series of each side are compared.
    private const int MostCompared = 8;

    // One reading must correlate better than the other by this many standard errors.
    private const double ConvincingLead = 3;

    // Higher correlations count as this one, which keeps their scores finite and tells no smooth trends apart.
    private const double HighestCorrelation = 0.98;

    private const int FewestReturns = 5;

    /// <summary>The reading under which the returns move clearly more with the others'; null if neither.</summary>
    public DatedBy? ByReturns()
    {
        Path[] own = [.. bars.Take(MostCompared).Select(Path.Of)];
        Path[] rivals = [.. others.Take(MostCompared).Select(Path.Of)];
        double Best(Func<DateTime, DateTime> closeOf) =>
            own.SelectMany(path => rivals.Select(rival => Score(path, rival, closeOf))).DefaultIfEmpty().Max();
        return (Best(asFirstDay) - Best(asLastDay)) switch
        {
            > ConvincingLead => DatedBy.FirstDay,
            < -ConvincingLead => DatedBy.LastDay,
            _ => null,
        };
    }

    /// <summary>
    /// The reading under which weekly bars start and end in the same weeks as the others. Failing that, the order of
    /// the rows decides: web sites list first days, newest first, and data frames last days, oldest first.
    /// </summary>
    public DatedBy BySpan()
    {
        DateTime[] own = [.. bars.SelectMany(series => series.Dates)];
        DateTime[] rivals = [.. others.SelectMany(series => series.Dates)];
        DayOfWeek weekStart = new TradingWeek(rivals).Start;
        DateTime WeekOf(DateTime day) => Calendar.StartOf(Frequency.Weekly, day, weekStart);
        DateTime[] Ends(DateTime[] days) => days.Length > 0 ? [days.Min(), days.Max()] : [];
        int SharedEnds(Func<DateTime, DateTime> closeOf) =>
            Ends(own).Zip(Ends(rivals)).Count(end => WeekOf(closeOf(end.First)) == WeekOf(end.Second));
        int lead = SharedEnds(asFirstDay) - SharedEnds(asLastDay);
        bool isNewestFirst = own is [DateTime first, DateTime second, ..] && first > second;
        return lead > 0 || (lead == 0 && isNewestFirst) ? DatedBy.FirstDay : DatedBy.LastDay;
    }

    // Fisher's z of the correlation of their changes: atanh|r| √(n - 3), in standard errors.
    private static double Score(Path own, Path rival, Func<DateTime, DateTime> closeOf)
    {
        double[] rivalLevels = Array.ConvertAll(own.Days, day => rival.LevelOn(closeOf(day)));
        int[] rows =
        [
            .. Enumerable
                .Range(0, own.Days.Length)
                .Skip(1)
                .Where(row => double.IsFinite(rivalLevels[row] - rivalLevels[row - 1])),
        ];
        if (rows.Length < FewestReturns)
        {
            return 0;
        }

        double[] CentredChanges(double[] levels)
        {
            double[] changes = Array.ConvertAll(rows, row => levels[row] - levels[row - 1]);
            TensorPrimitives.Subtract<double>(changes, changes.Average(), changes);
            return changes;
        }

        double r = Math.Abs(
            TensorPrimitives.CosineSimilarity<double>(CentredChanges(own.Levels), CentredChanges(rivalLevels))
        );
        return double.IsNaN(r) ? 0 : Math.Atanh(Math.Min(r, HighestCorrelation)) * Math.Sqrt(rows.Length - 3);
    }

    /// <summary>Log prices, or summed returns, oldest first. The kind of the data is not yet known.</summary>
    private sealed record Path(DateTime[] Days, double[] Levels)
    {
        public static Path Of(DatedSeries series)
        {
            int[] slots = [.. series.Slots.OrderBy(slot => series.Times[slot])];
            double[] levels = Array.ConvertAll(slots, slot => series.Series.Values[slot]);
            bool arePrices = Array.TrueForAll(levels, value => value > 0);
            double sum = 0;
            foreach (ref double level in levels.AsSpan())
            {
                sum += level;
                level = arePrices ? Math.Log(level) : sum;
            }

            return new Path(Array.ConvertAll(slots, slot => series.Times[slot].Date), levels);
        }

        /// <summary>The last level on or before a day; NaN outside the history.</summary>
        public double LevelOn(DateTime day)
        {
            int found = Array.BinarySearch(Days, day);
            int row = found >= 0 ? found : ~found - 1;
            return row < 0 || day > Days[^1] ? double.NaN : Levels[row];
        }
    }
}
