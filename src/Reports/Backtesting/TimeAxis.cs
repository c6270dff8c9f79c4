using System.Globalization;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>The time of a backtest's charts: dates where the rows have them, and else the rows' labels.</summary>
internal sealed class TimeAxis
{
    private static readonly string[] DateFormats = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF"];

    // By the number of periods held. The first is that of the last row before the first return.
    private readonly double[] places;

    public TimeAxis(NamedBacktest run)
    {
        string[] labels = [.. Enumerable.Range(-1, run.RowsHeld + 1).Select(run.LabelOf)];
        double[] dates = Array.ConvertAll(labels, MillisecondsOf);
        bool areDates = dates.Zip(dates.Skip(1)).All(pair => pair.First < pair.Second);
        places = areDates ? dates : [.. labels.Select((_, periods) => (double)periods)];
        Axis axis = areDates
            ? new Axis("Date (out of sample)") { IsDates = true }
            : new Axis("Row (out of sample)") { Labels = labels };
        Axis = axis with { Range = (places[0], places[^1]) };
    }

    public Axis Axis { get; }

    /// <summary>The place on the axis after this many periods, which need not be whole.</summary>
    public double After(double periods)
    {
        int whole = (int)periods;
        return whole == periods ? places[whole] : double.Lerp(places[whole], places[whole + 1], periods - whole);
    }

    // NaN for a label that is no date.
    private static double MillisecondsOf(string label) =>
        DateTime.TryParseExact(label, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time)
            ? (time - DateTime.UnixEpoch).TotalMilliseconds
            : double.NaN;
}
