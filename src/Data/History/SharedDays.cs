using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Puts assets with different trading calendars on the days that they share, so that each row's returns cover the same
/// stretch of time.
/// </summary>
internal static class SharedDays
{
    /// <summary>The most daily rows for which an exchange closes.</summary>
    public const int LongestHoliday = 10;

    private const int DaysPerWeek = 7;
    private const int ShortestTradingWeek = 5;

    // An asset rests on a day of the week if it has values on at most this share of those days, and of two or more.
    private const double StrayShare = 0.1;
    private const int FewestRestDays = 2;

    public static bool AreDaily(Panel panel) =>
        panel is { Times: DateTime[] times, Probabilities: null } && Calendar.FrequencyOf(times) == Frequency.Daily;

    /// <summary>Leaves out the days of the week on which some assets never trade, as stocks beside coins.</summary>
    public static void SkipRestDays(Panel panel, DataKind kind, ReadContext context)
    {
        List<PanelColumn> incomplete = panel.Columns.FindAll(column => column.MissingCount > 0);
        if (incomplete.Count == 0 || context.Options.Missing != MissingPolicy.Automatic || !AreDaily(panel))
        {
            return;
        }

        DayOfWeek[] days = Array.ConvertAll(panel.Times!, time => time.DayOfWeek);
        if (days.Distinct().Count() <= ShortestTradingWeek)
        {
            return;
        }

        SortedSet<DayOfWeek> restDays = [];
        List<string> resting = [];
        foreach (PanelColumn column in incomplete.Where(column => WillBeKept(panel, column, context)))
        {
            if (RestDaysOf(column, days) is [_, ..] own)
            {
                restDays.UnionWith(own);
                resting.Add(column.Name);
            }
        }

        if (resting.Count == 0)
        {
            return;
        }

        int[] lost = panel.Rows(row => restDays.Contains(days[row]));
        string named = string.Join(", ", restDays.OrderBy(day => day == DayOfWeek.Sunday).Select(day => $"{day}s"));
        context.Notices.Add(
            $"Left out {lost.Length} of {panel.CountRows(panel.Count)} ({named}), which are no trading days for "
                + $"{Spelling.Quote([.. resting])}. Returns span them, so that all cover the same days."
        );
        panel.HasSeveralCalendars = true;
        CarryOver(panel, kind, lost);
        panel.Keep(panel.Rows(row => !restDays.Contains(days[row])));
    }

    /// <summary>Moves what happened on some rows, which are about to be left out, to the next row that stays.</summary>
    public static void CarryOver(Panel panel, DataKind kind, int[] lost)
    {
        bool[] isLost = new bool[panel.Count];
        Array.ForEach(lost, row => isLost[row] = true);
        foreach (PanelColumn column in panel.Columns.Where(column => column.LastValueRow >= 0))
        {
            double[] values = column.Values;
            int last = column.LastValueRow;
            int end = Array.IndexOf(isLost, false, last);

            // The move to a last value must not vanish with its row.
            if (end > last)
            {
                values[end] = kind == DataKind.Prices ? values[last] : 0;
            }

            if (kind != DataKind.Prices)
            {
                CompoundOver(values, isLost, kind);
            }

            column.Values = values;
        }
    }

    // Rows before the first that stays, and runs too long for a holiday, are simply left out.
    private static void CompoundOver(double[] returns, bool[] isLost, DataKind kind)
    {
        double carried = 0;
        int run = 0;
        for (int row = Math.Max(Array.IndexOf(isLost, false), 0); row < returns.Length; row++)
        {
            run = isLost[row] ? run + 1 : 0;
            if (run > LongestHoliday)
            {
                carried = 0;
            }
            else if (!double.IsNaN(returns[row]))
            {
                carried += kind == DataKind.Pnl ? returns[row] : returns[row] * (1 + carried);
                returns[row] = carried;
                carried = isLost[row] ? carried : 0;
            }
        }
    }

    // An asset that will be left out for its short history must not cost the others their weekends.
    private static bool WillBeKept(Panel panel, PanelColumn column, ReadContext context)
    {
        if (column.FirstValueRow < 0)
        {
            return false;
        }

        int outside = panel.Count - 1 - (column.LastValueRow - column.FirstValueRow);
        bool spansHistory = outside <= Math.Max(MissingValues.ToleratedShare * panel.Count, DaysPerWeek);
        return spansHistory || context.Options.Gaps is not null || column.IsRequired;
    }

    // None for an asset with a shorter week than any exchange, such as a fund that is priced on Fridays.
    private static DayOfWeek[] RestDaysOf(PanelColumn column, DayOfWeek[] days)
    {
        int[] rows = new int[DaysPerWeek];
        int[] values = new int[DaysPerWeek];
        int last = column.LastValueRow;
        for (int row = column.FirstValueRow; row <= last; row++)
        {
            rows[(int)days[row]]++;
            values[(int)days[row]] += column.HasValue(row) ? 1 : 0;
        }

        bool Trades(DayOfWeek day) => values[(int)day] * 2 > rows[(int)day];
        bool Rests(DayOfWeek day) =>
            rows[(int)day] >= FewestRestDays && values[(int)day] <= StrayShare * rows[(int)day];
        DayOfWeek[] week = Enum.GetValues<DayOfWeek>();
        return week.Count(Trades) >= ShortestTradingWeek ? Array.FindAll(week, Rests) : [];
    }
}
