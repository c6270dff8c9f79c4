using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Says what weekend rows that only repeat the last price do to the figures. It changes nothing.</summary>
internal static class CarriedWeekends
{
    // A fund may be valued on a weekend that ends a month, so a few weekend rows do move.
    private const double StillShare = 0.9;

    // Three weeks.
    private const int FewestReturns = 21;

    /// <param name="panel">The rows and assets of the returns.</param>
    /// <param name="returns">By asset. Where they come from prices, they start at the panel's second row.</param>
    /// <param name="frequency">The frequency of the dates, if they have one.</param>
    /// <param name="context">Takes the notice.</param>
    public static void Report(Panel panel, double[][] returns, Frequency? frequency, ReadContext context)
    {
        int count = returns[0].Length;
        if (frequency != Frequency.Daily || count < FewestReturns || new TradingWeek(panel.Times!).Length == 5)
        {
            return;
        }

        DateTime[] days = panel.Times![^count..];
        int[][] weekdays = [.. Enumerable.Range(0, count).GroupBy(t => days[t].DayOfWeek).Select(day => day.ToArray())];
        bool[] isCarried = new bool[returns.Length];
        panel.ForEachColumn((_, j) => isCarried[j] = weekdays.Count(rows => IsStill(returns[j], rows)) is 1 or 2);
        string[] names = [.. panel.Columns.Where((_, j) => isCarried[j]).Select(column => column.Name)];
        if (names.Length > 0)
        {
            int periods = Calendar.PeriodsPerYear(Frequency.Daily, panel.Times!);
            context.Notices.Add(
                $"The weekends of {MessageText.FirstFew(names.Select(MessageText.Quote), names.Length)} are carried "
                    + $"forward. Except in ucits and basel they count as days, {periods} a year, "
                    + "so the mean and risk of a day look smaller than those of a trading day. "
                    + "To avoid that, remove those rows or give --frequency weekly."
            );
        }
    }

    private static bool IsStill(double[] returns, int[] rows)
    {
        int mostMoves = (int)((1 - StillShare) * rows.Length);
        int moves = 0;
        for (int i = 0; i < rows.Length && moves <= mostMoves; i++)
        {
            moves += returns[rows[i]] != 0 ? 1 : 0;
        }

        return moves <= mostMoves;
    }
}
