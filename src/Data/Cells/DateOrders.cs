using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Decides, from all the dates of a table, whether 03/04/2024 is in March or in April.</summary>
internal static class DateOrders
{
    private const int HalfCenturyInDays = 18_262;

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
        static bool IsOpen(WrittenDate date) => date.Shape is DateShape.YearLast or DateShape.Short;
        static DateShape Precision(WrittenDate date) => IsOpen(date) ? DateShape.Day : date.Shape;
        if (dates.FindIndex(date => Precision(date) != Precision(dates[0])) is int odd and >= 0)
        {
            throw new InputException(
                $"{cite(odd)} is not the same kind of date as those above it: days, "
                    + "months and years cannot be mixed. Correct or remove the row."
            );
        }

        int open = dates.FindIndex(IsOpen);
        DateOrder order = open < 0 ? DateOrder.YearFirst : Choose(dates, given, open, cite);
        DateTime[] days = DaysIn(dates, order);

        // A spreadsheet in another locale converts just the dates that it can, and swaps their day and month.
        if (open >= 0 && given is null && !dates.TrueForAll(IsOpen) && !Calendar.IsSteady(days))
        {
            throw new InputException(
                $"{cite(open)} is spelled differently from other dates, and together they make no "
                    + "steady calendar. Check that no day and month were swapped, then give --date-format."
            );
        }

        for (int i = 1; i < days.Length; i++)
        {
            if (dates[i].HasShortYear && Math.Abs((days[i] - days[i - 1]).Days) > HalfCenturyInDays * 1.9)
            {
                throw new InputException(
                    $"{cite(i)} has a two-digit year, and the history leaves 1950 to 2049. Write the years in full."
                );
            }
        }

        return (days, open < 0 ? null : order);
    }

    public static string Describe(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day first",
            DateOrder.MonthFirst => "month first",
            _ => "year first",
        };

    private static DateOrder Choose(List<WrittenDate> dates, DateOrder? given, int open, Func<int, string> cite)
    {
        DateOrder[] orders = given is DateOrder only ? [only] : Enum.GetValues<DateOrder>();
        List<DateOrder> fitting = [.. orders.Where(order => dates.TrueForAll(date => date.In(order) is not null))];
        if (fitting.Count == 0)
        {
            DateOrder best = orders.MaxBy(order => dates.Count(date => date.In(order) is not null));
            throw new InputException(
                $"{cite(dates.FindIndex(date => date.In(best) is null))} is not a date when read {Describe(best)}, "
                    + (
                        given is null
                            ? "as the others are. Write all dates the same way."
                            : "as --date-format asks. Correct the date or the flag."
                    )
            );
        }

        DateTime[] first = DaysIn(dates, fitting[0]);
        if (fitting.Skip(1).All(order => DaysIn(dates, order).SequenceEqual(first)))
        {
            return fitting[0];
        }

        if (fitting.FindAll(order => Calendar.IsSteady(DaysIn(dates, order))) is [DateOrder steady])
        {
            return steady;
        }

        // Nobody writes the month first with dots, and a two-digit year comes first only in files that sort by it.
        bool isDotted = fitting[0] == DateOrder.DayFirst && dates[open].HasDots;
        bool rivalIsUnsorted =
            fitting is [_, DateOrder.YearFirst]
            && Calendar.IsSorted(first)
            && !Calendar.IsSorted(DaysIn(dates, DateOrder.YearFirst));
        if (isDotted || rivalIsUnsorted)
        {
            return fitting[0];
        }

        int example = dates.FindIndex(date => fitting.Exists(order => date.In(order) != date.In(fitting[0])));
        IEnumerable<string> flags = fitting.Select(order =>
            $"--date-format {order switch { DateOrder.DayFirst => "dmy", DateOrder.MonthFirst => "mdy", _ => "ymd" }}"
        );
        throw new InputException(
            $"{cite(example)} can be read {string.Join(" or ", fitting.Select(Describe))}, "
                + $"and no other date tells. Give {string.Join(" or ", flags)}."
        );
    }

    private static DateTime[] DaysIn(List<WrittenDate> dates, DateOrder order) =>
        [.. dates.Select(date => date.In(order)!.Value)];
}
