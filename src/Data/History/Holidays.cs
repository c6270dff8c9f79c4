namespace PortfolioOpt.Data;

/// <summary>The short gaps between an asset's daily values.</summary>
/// <param name="Rows">The rows that they take.</param>
/// <param name="Gaps">How many gaps there are.</param>
internal readonly record struct Holidays(int Rows, int Gaps)
{
    // The exchanges with most holidays close on about 8% of all weekdays.
    private const double LargestShare = 0.12;

    // One long holiday may take this share of a short history.
    private const double LargestShareOfFew = 0.25;

    private const int FewestRecurring = 3;

    /// <summary>Whether there are enough to be a calendar of the asset's own.</summary>
    public bool Recur => Gaps >= FewestRecurring;

    public static Holidays Of(PanelColumn column)
    {
        int rows = 0;
        int gaps = 0;
        ReadOnlySpan<double> rest = column.Values.AsSpan(Math.Max(column.FirstValueRow, 0)..(column.LastValueRow + 1));
        while (rest.IndexOf(double.NaN) is int start and >= 0)
        {
            int length = rest[start..].IndexOfAnyExcept(double.NaN);
            if (length <= SharedDays.LongestHoliday)
            {
                rows += length;
                gaps++;
            }

            rest = rest[(start + length)..];
        }

        return new Holidays(rows, gaps);
    }

    /// <summary>Whether an exchange could have that many among some dates, unlike an illiquid asset.</summary>
    public bool AreUsualAmong(int dates) =>
        Rows <= Math.Max(LargestShare * dates, Math.Min(SharedDays.LongestHoliday, LargestShareOfFew * dates));
}
