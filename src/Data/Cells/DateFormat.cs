using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// What a user said about dates. A pattern only gives the order, so its punctuation need not be exact.
/// </summary>
/// <param name="Order">The order of day, month and year, if one was given.</param>
/// <param name="IsSerial">Whether numbers of up to five digits are a spreadsheet's serial dates.</param>
/// <param name="IsNone">Whether dates are to be taken as plain row labels.</param>
/// <param name="HasNoDay">Whether dates give only a month and a year.</param>
internal sealed record DateFormat(
    DateOrder? Order = null,
    bool IsSerial = false,
    bool IsNone = false,
    bool HasNoDay = false
)
{
    /// <summary>How a table's column of numbers spells its dates, once that is known.</summary>
    public DateSpelling? Spelling { get; init; }

    public static DateFormat? Parse(string? text)
    {
        if (text is null)
        {
            return null;
        }

        // In strftime, %F is year, month and day.
        string pattern = text.Trim().ToLowerInvariant().Replace("%f", "ymd", StringComparison.Ordinal);
        return pattern switch
        {
            "none" => new(IsNone: true),
            "serial" or "excel" => new(IsSerial: true),
            "day-first" or "dayfirst" => new(DateOrder.DayFirst),
            "month-first" or "monthfirst" => new(DateOrder.MonthFirst),
            "iso" or "year-first" => new(DateOrder.YearFirst),
            _ => FromPattern(pattern)
                ?? throw new InputException(
                    $"--date-format: {MessageText.Quote(CellText.Clean(text))} is not a date format. "
                        + "Give dmy, mdy, ymd, serial, none, or a pattern such as dd/MM/yyyy."
                ),
        };
    }

    private static DateFormat? FromPattern(string pattern)
    {
        // In strftime, %b is the name of a month.
        string letters = string.Concat(pattern.Replace('b', 'm').Where(c => c is 'd' or 'm' or 'y').Distinct());
        return letters switch
        {
            "dmy" => new(DateOrder.DayFirst),
            "mdy" => new(DateOrder.MonthFirst),
            "ymd" => new(DateOrder.YearFirst),
            "ym" => new(DateOrder.YearFirst, HasNoDay: true),
            "my" => new(DateOrder.MonthFirst, HasNoDay: true),
            _ => null,
        };
    }
}
