using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Keeps one row for each week, month or longer period: the last price, the compounded return or the summed profit.
/// </summary>
internal sealed class Resampler(Panel panel, DateTime[] times, DataKind kind, Frequency target, ReadContext context)
{
    // Holidays take up to this many days of a period, or this share of a longer one.
    private const int MostHolidays = 2;
    private const double HolidayShare = 0.2;

    // An asset whose prices stop in mid-period must not make the others close earlier by more than a long weekend.
    private const int MostDaysBeforeClose = 4;

    private readonly Frequency? own = Calendar.FrequencyOf(times);

    private readonly TradingWeek week = new(times);

    // The last rows of the periods in which the assets have no closing date in common.
    private readonly List<int> unevenCloses = [];

    // By asset: the missing daily returns that were taken as days without trading.
    private readonly int[] holidays = new int[panel.Columns.Count];

    private string TargetName => FrequencyNames.Of(target);

    private bool AllowsHolidays => own == Frequency.Daily && context.Options.Missing == MissingPolicy.Automatic;

    public static void Apply(Panel panel, DataKind kind, Frequency target, ReadContext context)
    {
        if (panel.Times is not DateTime[] times || panel.Probabilities is not null)
        {
            throw new InputException(
                $"{panel.Name}: --frequency {FrequencyNames.Of(target)} resamples a history, "
                    + "which needs dates and no probabilities. Leave the flag out."
            );
        }

        new Resampler(panel, times, kind, target, context).Resample();
    }

    private void Resample()
    {
        if (own > target)
        {
            throw new InputException(
                $"{panel.Name}: the data are {FrequencyNames.Of(own.Value)}, "
                    + $"and --frequency {TargetName} cannot make them finer. Leave the flag out."
            );
        }

        int[] ends = panel.Rows(row => row == times.Length - 1 || !AreInOnePeriod(times[row], times[row + 1]));
        if (context.Options.Gaps is not null)
        {
            HaltedCloses.Mark(panel, kind, ends);
        }

        int[] kept = new int[ends.Length];
        for (int period = 0; period < ends.Length; period++)
        {
            int first = period == 0 ? 0 : ends[period - 1] + 1;
            kept[period] = kind == DataKind.Prices ? Close(first, ends[period]) : Compound(first, ends[period]);
        }

        ReportUnevenCloses();
        ReportHolidays();
        if (own < target)
        {
            ReportPartialPeriods(own.Value);
        }

        panel.Keep(kept);
    }

    private bool AreInOnePeriod(DateTime a, DateTime b) =>
        Calendar.StartOf(target, a, week.Start) == Calendar.StartOf(target, b, week.Start);

    // The time one usual step later (1) or earlier (-1).
    private DateTime Neighbour(Frequency step, DateTime time, int direction) =>
        step == Frequency.Daily
            ? week.Neighbour(time, direction)
            : time.AddDays(direction * Math.Ceiling(Calendar.StepOf(step).Usual));

    /// <summary>
    /// The last row on which all assets that trade in the period have a price, so that their returns cover the same
    /// days. If there is none near the end, the last row, to which each asset's own last price is copied.
    /// </summary>
    private int Close(int first, int last)
    {
        int LastPriceRow(PanelColumn column) =>
            Array.FindLastIndex(column.Values, last, last - first + 1, value => !double.IsNaN(value));
        List<PanelColumn> trading = panel.Columns.FindAll(column => LastPriceRow(column) >= 0);
        for (int row = last; row >= first && (times[last] - times[row]).TotalDays <= MostDaysBeforeClose; row--)
        {
            if (trading.TrueForAll(column => column.HasValue(row)))
            {
                return row;
            }
        }

        trading.ForEach(column => column.Values[last] = column.Values[LastPriceRow(column)]);
        unevenCloses.Add(last);
        return last;
    }

    /// <summary>
    /// Writes each asset's total for the period into its last row, and gives that row. A period with a missing return
    /// is missing, unless the missing days are few enough to be holidays.
    /// </summary>
    private int Compound(int first, int last)
    {
        int rows = last - first + 1;
        foreach ((int j, PanelColumn column) in panel.Columns.Index())
        {
            double total = 0;
            int missing = 0;
            foreach (double value in column.Values.AsSpan(first, rows))
            {
                if (double.IsNaN(value))
                {
                    missing++;
                    continue;
                }

                total += kind == DataKind.Pnl ? value : value * (1 + total);
            }

            bool areHolidays =
                AllowsHolidays && missing * 2 < rows && missing <= Math.Max(MostHolidays, HolidayShare * rows);
            holidays[j] += areHolidays ? missing : 0;
            column.Values[last] = missing == 0 || areHolidays ? total : double.NaN;
        }

        return last;
    }

    private void ReportUnevenCloses()
    {
        if (unevenCloses.Count > 0)
        {
            context.Notices.Add(
                $"In {MessageText.Count(unevenCloses.Count, "period")} the assets share no date, "
                    + $"so each has its own last price: {panel.Labels(unevenCloses)}."
            );
        }
    }

    private void ReportHolidays()
    {
        int days = holidays.Sum();
        if (days == 0)
        {
            return;
        }

        IEnumerable<int> affected = Enumerable.Range(0, holidays.Length).Where(j => holidays[j] > 0);
        string list = string.Join(", ", affected.Select(j => $"'{panel.Columns[j].Name}' ({holidays[j]})"));
        context.Notices.Add(
            $"Took {MessageText.Count(days, "missing daily value")} as days without trading, "
                + $"so that the other days make up the period: {list}. "
                + "To leave such periods out, give --missing drop-dates."
        );
    }

    // A period is partial if the row before the first, or after the last, would have been in it too.
    private void ReportPartialPeriods(Frequency step)
    {
        if (kind != DataKind.Prices && AreInOnePeriod(times[0], Neighbour(step, times[0], direction: -1)))
        {
            context.Notices.Add(
                $"The first {TargetName} return covers only part of its period, "
                    + $"from {panel.Label(0)}. To leave it out, give --from."
            );
        }

        if (AreInOnePeriod(times[^1], Neighbour(step, times[^1], direction: 1)))
        {
            context.Notices.Add(
                $"The last {TargetName} return covers only part of its period, "
                    + $"to {panel.Label(panel.Count - 1)}. To leave it out, give --to."
            );
        }
    }
}
