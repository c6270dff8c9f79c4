namespace PortfolioOpt.Data;

/// <summary>The days of the week on which a list of dates trades, stray rows aside.</summary>
internal sealed class TradingWeek
{
    /// <summary>The <see cref="Rarity"/> of a market that rests on Friday and Saturday.</summary>
    public const int SundayToThursday = 1;

    // Up to this share of the dates may fall on a market's days of rest.
    private const double StrayShare = 0.02;

    // With fewer dates, a weekday may be absent by chance.
    private const int FewestForStart = 10;

    // The days on which markets rest, the most common first.
    private static readonly DayOfWeek[][] Weekends =
    [
        [DayOfWeek.Saturday, DayOfWeek.Sunday],
        [DayOfWeek.Friday, DayOfWeek.Saturday],
        [DayOfWeek.Saturday],
        [DayOfWeek.Sunday],
        [DayOfWeek.Thursday, DayOfWeek.Friday],
    ];

    private readonly int[] counts = new int[7];

    public TradingWeek(IEnumerable<DateTime> days)
    {
        foreach (DateTime day in days)
        {
            counts[(int)day.DayOfWeek]++;
        }

        Start = FirstDay();
    }

    /// <summary>Five, six or seven. Fewer days count as five.</summary>
    public int Length
    {
        get
        {
            // Each day of the week has at least half its share of the dates.
            if (counts.Min() * 14 >= counts.Sum())
            {
                return 7;
            }

            return Enum.GetValues<DayOfWeek>().Count(Trades) >= 6 ? 6 : 5;
        }
    }

    /// <summary>Monday, unless the market opens its week on Sunday or Saturday.</summary>
    public DayOfWeek Start { get; }

    /// <summary>How unusual a week the days keep: 0 for Monday to Friday, and most where no market rests so.</summary>
    public static int Rarity(DateTime[] days)
    {
        int[] counts = new TradingWeek(days).counts;
        bool Rests(DayOfWeek[] weekend) => weekend.Sum(day => counts[(int)day]) <= StrayShare * days.Length;
        return Weekends.TakeWhile(weekend => !Rests(weekend)).Count();
    }

    /// <summary>Whether a day has more than half the dates of the busiest.</summary>
    public bool Trades(DayOfWeek day) => counts[(int)day] * 2 > counts.Max();

    /// <summary>The trading day after (1) or before (-1) a day.</summary>
    public DateTime Neighbour(DateTime day, int direction)
    {
        bool Rests(DateTime other) =>
            counts.Sum() < FewestForStart ? Calendar.IsWeekend(other) : !Trades(other.DayOfWeek);
        DateTime next = day.AddDays(direction);
        while (Rests(next))
        {
            next = next.AddDays(direction);
        }

        return next;
    }

    private DayOfWeek FirstDay()
    {
        bool tradesOnFromSunday = Trades(DayOfWeek.Sunday) && Trades(DayOfWeek.Monday) && Trades(DayOfWeek.Tuesday);
        if (counts.Sum() < FewestForStart || !tradesOnFromSunday || Length == 7)
        {
            return DayOfWeek.Monday;
        }

        return Trades(DayOfWeek.Saturday) ? DayOfWeek.Saturday : DayOfWeek.Sunday;
    }
}
