using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Keeps one row for each week, month or longer period: the last price, the compounded return or the summed profit.
/// </summary>
internal static class Resampler
{
    // Holidays take up to this many days of a period, or this share of a longer one.
    private const int MostHolidays = 2;
    private const double HolidayShare = 0.2;

    public static void Apply(Panel panel, DataKind kind, Frequency target, ReadContext reading)
    {
        string flag = $"--frequency {FrequencyNames.Of(target)}";
        if (panel.Times is not DateTime[] times || panel.Probabilities is not null)
        {
            throw new InputException(
                $"{panel.Name}: {flag} resamples a history, which needs dates and no probabilities. Leave the flag out."
            );
        }

        Frequency? own = Calendar.FrequencyOf(times);
        if (own > target)
        {
            throw new InputException(
                $"{panel.Name}: the data are {FrequencyNames.Of(own.Value)}, and {flag} cannot make them finer. "
                    + "Leave the flag out."
            );
        }

        int[] ends = panel.Rows(row =>
            row == times.Length - 1 || Calendar.StartOf(target, times[row]) != Calendar.StartOf(target, times[row + 1])
        );
        int[] kept = new int[ends.Length];
        List<int> uneven = [];
        int[]? holidays =
            own == Frequency.Daily && reading.Options.Missing == MissingPolicy.Automatic
                ? new int[panel.Columns.Count]
                : null;
        for (int period = 0; period < ends.Length; period++)
        {
            int first = period == 0 ? 0 : ends[period - 1] + 1;
            int last = ends[period];
            kept[period] =
                kind == DataKind.Prices
                    ? Close(panel, first, last, uneven)
                    : Compound(panel, kind, first, last, holidays);
        }

        if (uneven.Count > 0)
        {
            reading.Notices.Add(
                $"In {MessageText.Count(uneven.Count, "period")} the assets share no date, "
                    + $"so each has its own last price: {panel.Labels(uneven)}."
            );
        }

        if (holidays?.Sum() is int days and > 0)
        {
            reading.Notices.Add(
                $"Took {MessageText.Count(days, "missing daily value")} as days without trading, "
                    + "so that the other days make up the period: "
                    + string.Join(
                        ", ",
                        panel
                            .Columns.Zip(holidays)
                            .Where(asset => asset.Second > 0)
                            .Select(asset => $"'{asset.First.Name}' ({asset.Second})")
                    )
                    + ". To leave such periods out, give --missing drop-dates."
            );
        }

        if (own < target)
        {
            ReportPartial(panel, kind, own.Value, target, reading);
        }

        panel.Keep(kept);
    }

    /// <summary>
    /// The last row on which all assets that trade in the period have a price, so that their returns cover the same
    /// days.
    /// </summary>
    private static int Close(Panel panel, int first, int last, List<int> uneven)
    {
        int LastPrice(PanelColumn column) =>
            Array.FindLastIndex(column.Values, last, last - first + 1, value => !double.IsNaN(value));
        List<PanelColumn> trading = panel.Columns.FindAll(column => LastPrice(column) >= 0);

        // An asset whose prices stop in mid-period must not pull the close of the others forward by more than a long
        // weekend.
        for (int row = last; row >= first && (panel.Times![last] - panel.Times[row]).TotalDays <= 4; row--)
        {
            if (trading.TrueForAll(column => !double.IsNaN(column.Values[row])))
            {
                return row;
            }
        }

        trading.ForEach(column => column.Values[last] = column.Values[LastPrice(column)]);
        uneven.Add(last);
        return last;
    }

    /// <summary>
    /// A period with a missing return is missing, unless <paramref name="holidays"/> counts such days by asset and they
    /// are few.
    /// </summary>
    private static int Compound(Panel panel, DataKind kind, int first, int last, int[]? holidays)
    {
        int rows = last - first + 1;
        foreach ((int j, PanelColumn column) in panel.Columns.Index())
        {
            double total = 0;
            int missing = 0;
            foreach (double value in column.Values.AsSpan(first, rows))
            {
                missing += double.IsNaN(value) ? 1 : 0;
                total +=
                    double.IsNaN(value) ? 0
                    : kind == DataKind.Pnl ? value
                    : value * (1 + total);
            }

            if (holidays is not null && missing * 2 < rows && missing <= Math.Max(MostHolidays, HolidayShare * rows))
            {
                holidays[j] += missing;
                missing = 0;
            }

            column.Values[last] = missing == 0 ? total : double.NaN;
        }

        return last;
    }

    private static void ReportPartial(Panel panel, DataKind kind, Frequency own, Frequency target, ReadContext reading)
    {
        bool HasRoom(DateTime time, int direction)
        {
            DateTime next = time.AddDays(direction * Math.Ceiling(Calendar.StepOf(own).Usual));
            while (own == Frequency.Daily && Calendar.IsWeekend(next))
            {
                next = next.AddDays(direction);
            }

            return Calendar.StartOf(target, next) == Calendar.StartOf(target, time);
        }

        if (kind != DataKind.Prices && HasRoom(panel.Times![0], -1))
        {
            reading.Notices.Add(
                $"The first {FrequencyNames.Of(target)} return covers only part of its period, "
                    + $"from {panel.Label(0)}. To leave it out, give --from."
            );
        }

        if (HasRoom(panel.Times![^1], 1))
        {
            reading.Notices.Add(
                $"The last {FrequencyNames.Of(target)} return covers only part of its period, "
                    + $"to {panel.Label(panel.Count - 1)}. To leave it out, give --to."
            );
        }
    }
}
