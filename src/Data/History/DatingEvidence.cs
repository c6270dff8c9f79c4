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
    /// <summary>One reading must correlate better than the other by this many standard errors.</summary>
    public const double ConvincingLead = 3;

    // So many series of each side are compared.
    private const int MostCompared = 8;

    // Higher correlations count as this one, which keeps their scores finite and tells no smooth trends apart.
    private const double HighestCorrelation = 0.98;

    private const int FewestReturns = 5;

    /// <summary>Centres both lists in place. 0 if they are too short, or one is constant.</summary>
    public static double Correlation(double[] first, double[] second)
    {
        if (first.Length < FewestReturns)
        {
            return 0;
        }

        TensorPrimitives.Subtract<double>(first, first.Average(), first);
        TensorPrimitives.Subtract<double>(second, second.Average(), second);
        double correlation = TensorPrimitives.CosineSimilarity<double>(first, second);
        return double.IsNaN(correlation) ? 0 : correlation;
    }

    /// <summary>Fisher's z of a correlation of n pairs: atanh|r| √(n - 3), in standard errors.</summary>
    public static double Score(double correlation, int count) =>
        Math.Atanh(Math.Min(Math.Abs(correlation), HighestCorrelation)) * Math.Sqrt(Math.Max(count - 3, 0));

    /// <summary>The reading under which the returns move clearly more with the others'; null if neither.</summary>
    public DatedBy? ByReturns()
    {
        LevelPath[] own = [.. bars.Take(MostCompared).Select(LevelPath.Of)];
        LevelPath[] rivals = [.. others.Take(MostCompared).Select(LevelPath.Of)];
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

    private static double Score(LevelPath own, LevelPath rival, Func<DateTime, DateTime> closeOf)
    {
        double[] rivalLevels = Array.ConvertAll(own.Days, day => rival.LevelOn(closeOf(day)));
        int[] rows =
        [
            .. Enumerable
                .Range(0, own.Days.Length)
                .Skip(1)
                .Where(row => double.IsFinite(rivalLevels[row] - rivalLevels[row - 1])),
        ];
        double[] Changes(double[] levels) => Array.ConvertAll(rows, row => levels[row] - levels[row - 1]);
        return Score(Correlation(Changes(own.Levels), Changes(rivalLevels)), rows.Length);
    }
}
