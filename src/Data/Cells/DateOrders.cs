using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Decides, from all the dates of a table, whether 03/04/2024 is in March or in April.</summary>
internal static class DateOrders
{
    // About 95 years. A step this long between neighbouring dates means that two-digit years have wrapped round.
    private const int CenturyJumpDays = 34_697;

    /// <summary>Gives the day of each date, and the order if the spelling left it open.</summary>
    /// <param name="dates">The distinct dates, in the order in which the file first has them.</param>
    /// <param name="given">The order that the user asked for.</param>
    /// <param name="cite">The place and text of a date, to start a refusal with.</param>
    public static (DateTime[] Days, DateOrder? Order) Resolve(
        List<WrittenDate> dates,
        DateOrder? given,
        Func<int, string> cite
    )
    {
        RequireOnePrecision(dates, cite);
        int firstOpen = dates.FindIndex(IsOrderOpen);
        if (firstOpen < 0)
        {
            DateTime[] plainDays = DaysIn(dates, DateOrder.YearFirst);
            RequireOneCentury(dates, plainDays, cite);
            return (plainDays, null);
        }

        DateOrder order = Choose(dates, given, dates[firstOpen], cite);
        DateTime[] days = DaysIn(dates, order);

        // A spreadsheet in another locale converts just the dates that it can, and swaps their day and month.
        if (given is null && !dates.TrueForAll(IsOrderOpen) && !Calendar.IsSteady(days))
        {
            throw new InputException(
                $"{cite(firstOpen)} is spelled differently from other dates, and together they make no "
                    + "steady calendar. Check that no day and month were swapped, then give --date-format."
            );
        }

        RequireOneCentury(dates, days, cite);
        return (days, order);
    }

    public static string Describe(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day first",
            DateOrder.MonthFirst => "month first",
            _ => "year first",
        };

    private static string FlagFor(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "--date-format dmy",
            DateOrder.MonthFirst => "--date-format mdy",
            _ => "--date-format ymd",
        };

    private static bool IsOrderOpen(WrittenDate date) => date.Shape is DateShape.YearLast or DateShape.Short;

    private static void RequireOnePrecision(List<WrittenDate> dates, Func<int, string> cite)
    {
        static DateShape Precision(WrittenDate date) => IsOrderOpen(date) ? DateShape.Day : date.Shape;
        int odd = dates.FindIndex(date => Precision(date) != Precision(dates[0]));
        if (odd >= 0)
        {
            throw new InputException(
                $"{cite(odd)} is not the same kind of date as those above it: days, "
                    + "months and years cannot be mixed. Correct or remove the row."
            );
        }
    }

    private static void RequireOneCentury(List<WrittenDate> dates, DateTime[] days, Func<int, string> cite)
    {
        for (int i = 1; i < days.Length; i++)
        {
            if (dates[i].HasShortYear && Math.Abs((days[i] - days[i - 1]).Days) > CenturyJumpDays)
            {
                throw new InputException(
                    $"{cite(i)} has a two-digit year, and the history leaves 1950 to 2049. Write the years in full."
                );
            }
        }
    }

    private static DateOrder Choose(
        List<WrittenDate> dates,
        DateOrder? given,
        WrittenDate firstOpen,
        Func<int, string> cite
    )
    {
        List<DateOrder> fitting = FittingOrders(dates, given, cite);
        DateOrder favourite = fitting[0];
        DateTime[] days = DaysIn(dates, favourite);
        if (fitting.Skip(1).All(order => DaysIn(dates, order).SequenceEqual(days)))
        {
            return favourite;
        }

        if (fitting.FindAll(order => Calendar.IsSteady(DaysIn(dates, order))) is [DateOrder steady])
        {
            return steady;
        }

        // Nobody writes the month first with dots, and a two-digit year comes first only in files that sort by it.
        bool isDotted = favourite == DateOrder.DayFirst && firstOpen.HasDots;
        bool rivalIsUnsorted =
            fitting is [_, DateOrder.YearFirst]
            && Calendar.IsSorted(days)
            && !Calendar.IsSorted(DaysIn(dates, DateOrder.YearFirst));
        if (isDotted || rivalIsUnsorted)
        {
            return favourite;
        }

        int example = dates.FindIndex(date => fitting.Exists(order => date.In(order) != date.In(favourite)));
        throw new InputException(
            $"{cite(example)} can be read {string.Join(" or ", fitting.Select(Describe))}, "
                + $"and no other date tells. Give {string.Join(" or ", fitting.Select(FlagFor))}."
        );
    }

    // The orders in which every date exists: at least one.
    private static List<DateOrder> FittingOrders(List<WrittenDate> dates, DateOrder? given, Func<int, string> cite)
    {
        DateOrder[] orders = given is DateOrder only ? [only] : Enum.GetValues<DateOrder>();
        List<DateOrder> fitting = [.. orders.Where(order => dates.TrueForAll(date => date.In(order) is not null))];
        if (fitting.Count > 0)
        {
            return fitting;
        }

        DateOrder best = orders.MaxBy(order => dates.Count(date => date.In(order) is not null));
        int misfit = dates.FindIndex(date => date.In(best) is null);
        string reason = given is null
            ? "as the others are. Write all dates the same way."
            : "as --date-format asks. Correct the date or the flag.";
        throw new InputException($"{cite(misfit)} is not a date when read {Describe(best)}, {reason}");
    }

    private static DateTime[] DaysIn(List<WrittenDate> dates, DateOrder order) =>
        [.. dates.Select(date => date.In(order)!.Value)];
}
