using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Keeps one row for each week, month or longer period: the last price, the compounded return or the summed profit.</summary>
internal static class Resampler
{
    public static void Apply(Panel panel, DataKind kind, Frequency target, Reading reading)
    {
        string flag = $"--frequency {Wording.Name(target)}";
        if (panel.Times is not DateTime[] times || panel.Probabilities is not null)
        {
            throw new InputException($"{panel.Name}: {flag} resamples a history, which needs dates and no probabilities. Leave the flag out.");
        }

        Frequency? own = Calendar.FrequencyOf(times);
        if (own > target)
        {
            throw new InputException($"{panel.Name}: the data are {Wording.Name(own.Value)}, and {flag} cannot make them finer. Leave the flag out.");
        }

        int[] ends = panel.Rows(row => row == times.Length - 1 || Calendar.StartOf(target, times[row]) != Calendar.StartOf(target, times[row + 1]));
        int[] kept = new int[ends.Length];
        List<int> uneven = [];
        for (int period = 0; period < ends.Length; period++)
        {
            (int first, int last) = (period == 0 ? 0 : ends[period - 1] + 1, ends[period]);
            kept[period] = kind == DataKind.Prices ? Close(panel, first, last, uneven) : Compound(panel, kind, first, last);
        }

        if (uneven.Count > 0)
        {
            reading.Notices.Add($"In {Wording.Count(uneven.Count, "period")} the assets share no date, so each has its own last price: {panel.Labels(uneven)}.");
        }

        if (own < target)
        {
            ReportPartial(panel, kind, own.Value, target, reading);
        }

        panel.Keep(kept);
    }

    /// <summary>The last row on which all assets that trade in the period have a price, so that their returns cover the same days.</summary>
    private static int Close(Panel panel, int first, int last, List<int> uneven)
    {
        int LastPrice(PanelColumn column) => Array.FindLastIndex(column.Values, last, last - first + 1, value => !double.IsNaN(value));
        List<PanelColumn> trading = panel.Columns.FindAll(column => LastPrice(column) >= 0);

        // An asset whose prices stop in mid-period must not pull the close of the others forward by more than a long weekend.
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

    /// <summary>A period with a missing return is missing.</summary>
    private static int Compound(Panel panel, DataKind kind, int first, int last)
    {
        foreach (double[] values in panel.Columns.Select(column => column.Values))
        {
            double total = 0;
            for (int row = first; row <= last; row++)
            {
                total += kind == DataKind.Pnl ? values[row] : values[row] * (1 + total);
            }

            values[last] = total;
        }

        return last;
    }

    private static void ReportPartial(Panel panel, DataKind kind, Frequency own, Frequency target, Reading reading)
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
            reading.Notices.Add($"The first {Wording.Name(target)} return covers only part of its period, from {panel.Label(0)}. To leave it out, give --from.");
        }

        if (HasRoom(panel.Times![^1], 1))
        {
            reading.Notices.Add($"The last {Wording.Name(target)} return covers only part of its period, to {panel.Label(panel.Count - 1)}. To leave it out, give --to.");
        }
    }
}
