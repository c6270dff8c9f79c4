namespace PortfolioOpt.Data;

/// <summary>
/// Prepares a backtest's history for resampling. An asset that is halted at the close of a period gets no value in that
/// period, or it could be sold at its old price. No move is lost: each counts in the next period that has a value.
/// </summary>
internal static class HaltedCloses
{
    /// <param name="panel">The history.</param>
    /// <param name="kind">What its numbers are.</param>
    /// <param name="ends">The last row of each period.</param>
    public static void Mark(Panel panel, DataKind kind, int[] ends)
    {
        // Other prices may lack a close only because they are stamped on another day.
        if (kind == DataKind.Prices && !SharedDays.AreDaily(panel))
        {
            return;
        }

        foreach (PanelColumn column in panel.Columns.Where(each => each.MissingCount > 0 && each.FirstValueRow >= 0))
        {
            double[] values = column.Values;
            bool hasHolidays = Holidays.Of(column).Recur;
            int listed = column.FirstValueRow;
            for (int period = 0; period < ends.Length; period++)
            {
                int first = period == 0 ? 0 : ends[period - 1] + 1;
                Span<double> rows = values.AsSpan(first..(ends[period] + 1));
                if (ResumptionAfter(values, ends[period], hasHolidays) is int resumption)
                {
                    Postpone(rows, ref values[resumption], kind);
                }
                else if (kind != DataKind.Prices && first >= listed && rows.ContainsAnyExcept(double.NaN))
                {
                    rows.Replace(double.NaN, 0);
                }
            }

            column.Values = values;
        }
    }

    // The row on which an asset that is halted at a close trades again; null if it is not halted, or never does.
    private static int? ResumptionAfter(double[] values, int close, bool hasHolidays)
    {
        int wait = values.AsSpan(close).IndexOfAnyExcept(double.NaN);
        int lastValue = values.AsSpan(0, close).LastIndexOfAnyExcept(double.NaN);
        bool isHoliday = hasHolidays && close + wait - lastValue - 1 <= SharedDays.LongestHoliday;
        return wait > 0 && !isHoliday ? close + wait : null;
    }

    // The next price spans the rows by itself. The next return has theirs compounded into it.
    private static void Postpone(Span<double> rows, ref double next, DataKind kind)
    {
        if (kind != DataKind.Prices)
        {
            foreach (double move in rows)
            {
                next += double.IsNaN(move) ? 0 : move * (1 + next);
            }
        }

        rows.Fill(double.NaN);
    }
}
