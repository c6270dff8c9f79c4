using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// What a user said about dates. A pattern only gives the order, so its punctuation need not be exact.
/// </summary>
internal sealed record DateFormat(
    DateOrder? Order = null,
    bool IsSerial = false,
    bool IsNone = false,
    bool HasNoDay = false
)
{
    public static DateFormat? Parse(string? text)
    {
        if (text is null)
        {
            return null;
        }

        string pattern = text.Trim().ToLowerInvariant().Replace("%f", "ymd", StringComparison.Ordinal);
        return pattern switch
        {
            "none" => new(IsNone: true),
            "serial" or "excel" => new(IsSerial: true),
            "day-first" or "dayfirst" => new(DateOrder.DayFirst),
            "month-first" or "monthfirst" => new(DateOrder.MonthFirst),
            "iso" or "year-first" => new(DateOrder.YearFirst),
            _ => string.Concat(pattern.Replace('b', 'm').Where(c => c is 'd' or 'm' or 'y').Distinct()) switch
            {
                "dmy" => new(DateOrder.DayFirst),
                "mdy" => new(DateOrder.MonthFirst),
                "ymd" => new(DateOrder.YearFirst),
                "ym" => new(DateOrder.YearFirst, HasNoDay: true),
                "my" => new(DateOrder.MonthFirst, HasNoDay: true),
                _ => throw new InputException(
                    $"--date-format: {MessageText.Quote(CellText.Clean(text))} is not a date format. "
                        + "Give dmy, mdy, ymd, serial, none, or a pattern such as dd/MM/yyyy."
                ),
            },
        };
    }
}
