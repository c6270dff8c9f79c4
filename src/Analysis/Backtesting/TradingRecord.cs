namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>A run of rows without a value, from <paramref name="Start"/> to before <paramref name="End"/>.</summary>
internal readonly record struct Gap(int Start, int End)
{
    public int Length => End - Start;
}

/// <summary>
/// When one asset trades. Every answer about a row rests on the rows before it, so a holiday, a halt and a delisting
/// all look alike on their first day.
/// </summary>
internal sealed class TradingRecord(ReturnHistory history, int column, BacktestOptions options)
{
    /// <summary>The share of a window's rows for which an asset may be suspended.</summary>
    public const double ToleratedSuspension = 0.05;

    // The share that it may lack in all. Weekends and holidays together take a third of the calendar.
    private const double ToleratedGaps = 0.4;

    private const int UsualPeriodsPerYear = 260;
    private const int FortnightsPerYear = 26;

    private readonly int firstValue = history.ReturnsOf(column).IndexOfAnyExcept(double.NaN);

    public string Name => history.Assets[column];

    /// <summary>The return of each row, or NaN.</summary>
    public ReadOnlySpan<double> Returns => history.ReturnsOf(column);

    /// <summary>The most rows for which a holding waits for its next price: a year.</summary>
    public int LongestHalt => options.PeriodsPerYear ?? UsualPeriodsPerYear;

    /// <summary>The most rows for which an exchange closes: two weeks. A longer gap is a suspension.</summary>
    public int LongestHoliday => Math.Max(1, (int)Math.Round((double)LongestHalt / FortnightsPerYear));

    /// <summary>Whether its last move before a row lost everything.</summary>
    public bool IsWorthless(int row) =>
        Returns[..row].LastIndexOfAnyExcept(double.NaN, 0) is int move and >= 0 && Returns[move] <= -1;

    /// <summary>Whether it has no price to trade at before a row, and is still expected back.</summary>
    public bool IsClosed(int row) => IsWaiting(row) && RowsWithoutValue(row) <= LongestHalt;

    /// <summary>Whether it has had no price for so long that a holding is taken as paid out.</summary>
    public bool IsGivenUp(int row) => IsWaiting(row) && RowsWithoutValue(row) > LongestHalt;

    public bool CanBuy(int row) => RowsWithoutValue(row) == 0 && CanFit(row);

    /// <summary>Whether it has values for the window before a row, holidays apart.</summary>
    public bool CanFit(int row)
    {
        // A history may start on a holiday. Its first price then comes late, and the first return one row later.
        int start = row - options.Window;
        bool isListed = firstValue >= 0 && firstValue < row && firstValue <= Math.Max(start, LongestHoliday + 1);
        if (!isListed || RowsWithoutValue(row) > LongestHoliday || IsWorthless(row))
        {
            return false;
        }

        IEnumerable<Gap> suspensions = GapsIn(start, row).Where(gap => gap.Length > LongestHoliday);
        int suspended = suspensions.Sum(gap => gap.End - Math.Max(gap.Start, start));
        int missing = Returns[start..row].Count(double.NaN);
        return suspended <= ToleratedSuspension * options.Window && missing <= ToleratedGaps * options.Window;
    }

    /// <summary>Whether it is closed before a row, as it has been for other holidays of that window.</summary>
    public bool IsOnHoliday(int row) => IsClosed(row) && CanFit(row) && HolidaysIn(row - options.Window, row).Any();

    /// <summary>The short gaps that reach into some rows, and are over before their end.</summary>
    public IEnumerable<Gap> HolidaysIn(int start, int end) =>
        GapsIn(start, end).Where(gap => gap.End < end && gap.Length <= LongestHoliday);

    /// <summary>
    /// The first row of a window that <see cref="CanFit"/>. An expanding one goes back as far as the asset has values,
    /// and stops short of a long suspension.
    /// </summary>
    public int WindowStart(int row)
    {
        int earliest = Math.Max(row - options.Window, firstValue);
        if (!options.Expanding)
        {
            return earliest;
        }

        bool[] isSuspended = new bool[row];
        foreach (Gap gap in GapsIn(firstValue, row).Where(gap => gap.Length > LongestHoliday))
        {
            isSuspended.AsSpan(gap.Start..gap.End).Fill(true);
        }

        int suspended = isSuspended.AsSpan(earliest).Count(true);
        for (int start = earliest - 1; start >= firstValue && suspended <= ToleratedSuspension * (row - start); start--)
        {
            if (isSuspended[start])
            {
                suspended++;
            }
            else
            {
                earliest = start;
            }
        }

        return earliest;
    }

    private int RowsWithoutValue(int row) => row - 1 - Returns[..row].LastIndexOfAnyExcept(double.NaN);

    private bool IsWaiting(int row) =>
        double.IsNaN(Returns[row - 1]) && firstValue >= 0 && firstValue < row && !IsWorthless(row);

    // The gaps after the first value that reach into some rows. Each has its true start, and is cut off at their end.
    private List<Gap> GapsIn(int start, int end)
    {
        List<Gap> gaps = [];
        int from = Math.Max(start, firstValue);
        while (from < end && Returns[from..end].IndexOf(double.NaN) is int offset and >= 0)
        {
            int missing = from + offset;
            int length = Returns[missing..end].IndexOfAnyExcept(double.NaN);
            from = length < 0 ? end : missing + length;
            gaps.Add(new Gap(missing - RowsWithoutValue(missing), from));
        }

        return gaps;
    }
}
