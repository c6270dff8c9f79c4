namespace PortfolioOpt.Data;

/// <summary>The order of the numbers in a date.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>What the three numbers of a <see cref="WrittenDate"/> are.</summary>
internal enum DateShape : byte
{
    /// <summary>Year, month and day, beyond doubt.</summary>
    Day,

    /// <summary>Year and month. It stands for the last day of the month.</summary>
    Month,

    /// <summary>A year. It stands for 31 December.</summary>
    Year,

    /// <summary>Day and month in either order, then the year.</summary>
    YearLast,

    /// <summary>Three numbers of up to two digits, in any order.</summary>
    Short,
}

/// <summary>A date as one cell gives it, before the whole file has settled the order of its numbers.</summary>
internal readonly record struct WrittenDate(DateShape Shape, int First, int Second, int Third)
{
    public const int EarliestYear = 1600;
    public const int LatestYear = 2299;

    /// <summary>The time of day on the writer's clock.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>How far that clock was ahead of UTC, in minutes.</summary>
    public short Offset { get; init; }

    /// <summary>Whether the cell says which clock that is: UTC, or one with an offset.</summary>
    public bool HasZone { get; init; }

    /// <summary>Whether dots separate its numbers, as in 31.01.2024.</summary>
    public bool HasDots { get; init; }

    /// <summary>Whether its year has only two digits.</summary>
    public bool HasShortYear { get; init; }

    /// <summary>Whether the calendar has such a day in some order of the numbers.</summary>
    public bool IsPossible =>
        In(DateOrder.DayFirst) is not null
        || In(DateOrder.MonthFirst) is not null
        || In(DateOrder.YearFirst) is not null;

    public static WrittenDate Of(DateTime time) =>
        new(DateShape.Day, time.Year, time.Month, time.Day) { Time = time.TimeOfDay };

    public static WrittenDate OfUtc(DateTime time) => Of(time) with { HasZone = true };

    public static WrittenDate Short(int first, int second, int third) =>
        new(DateShape.Short, first, second, third) { HasShortYear = true };

    /// <summary>The day, or null if the calendar has no such day.</summary>
    public DateTime? In(DateOrder order) =>
        (Shape, order) switch
        {
            (DateShape.Month, _) => DayOf(First, Second, 1)?.AddMonths(1).AddDays(-1),
            (DateShape.Year, _) => DayOf(First, 12, 31),
            (DateShape.Day, _) or (DateShape.Short, DateOrder.YearFirst) => DayOf(First, Second, Third),
            (_, DateOrder.DayFirst) => DayOf(Third, Second, First),
            (_, DateOrder.MonthFirst) => DayOf(Third, First, Second),
            _ => null,
        };

    /// <summary>The instant in UTC, given the day.</summary>
    public DateTime InUtc(DateTime day) => day + Time - TimeSpan.FromMinutes(Offset);

    // Two-digit years run from 1950 to 2049.
    private static int FullYear(int year) =>
        year switch
        {
            < 50 => 2000 + year,
            < 100 => 1900 + year,
            _ => year,
        };

    private DateTime? DayOf(int writtenYear, int month, int day)
    {
        int year = HasShortYear ? FullYear(writtenYear) : writtenYear;
        if (year is < EarliestYear or > LatestYear || month is < 1 or > 12)
        {
            return null;
        }

        return day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) : null;
    }
}
