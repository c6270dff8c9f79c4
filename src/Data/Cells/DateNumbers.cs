using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>A way to write a date as one number that only its whole column can show.</summary>
/// <param name="Read">The date of a number, or null.</param>
/// <param name="Notice">What the user is told that the numbers were taken as; null where nothing was assumed.</param>
internal sealed record DateSpelling(Func<string, WrittenDate?> Read, string? Notice = null);

/// <summary>
/// Tells from a column of numbers how they spell dates: 86400 is a day of 1970 only among other Unix times, and 2001.1
/// is October only between 2001.09 and 2001.11.
/// </summary>
internal static partial class DateNumbers
{
    // The share of the steps between Unix times that must be whole minutes, which amounts of money are not.
    private const double WholeMinuteShare = 0.8;

    // A decimal year may be rounded down to just before its period: 2001.08 is February. In periods.
    private const double RoundingAllowance = 0.1;

    // Unix times count in these units, and have one of these numbers of digits from 1973 on.
    private static readonly (DateSpelling Spelling, int Digits)[] UnixUnits =
    [
        (Unix(perSecond: 1), 10),
        (Unix(perSecond: 1_000), 13),
        (Unix(perSecond: 1_000_000), 16),
        (Unix(perSecond: 1_000_000_000), 19),
    ];

    private static readonly DateSpelling CompactTime = new(FromCompactTime);

    // In order of preference.
    private static readonly DateSpelling[] YearAndPeriod =
    [
        new(text => FromYearAndPeriod(text, months: 1, digits: 2), "year.month, where .1 is October"),
        new(text => FromYearAndPeriod(text, months: 1, digits: 1), "year.month, where .1 is January"),
        new(text => FromYearAndPeriod(text, months: 3, digits: 1), "year.quarter"),
        new(text => FromDecimalYear(text, months: 3), "decimal years, a quarter apart"),
        new(text => FromDecimalYear(text, months: 1), "decimal years, a month apart"),
    ];

    /// <summary>The spelling of a column, or null if its cells are no dates or each speaks for itself.</summary>
    /// <param name="cells">The numbers at the top of the column.</param>
    /// <param name="format">What the user said about dates.</param>
    /// <param name="isDeclared">Whether the heading or the user says that they are dates.</param>
    public static DateSpelling? SpellingOf(string[] cells, DateFormat? format, bool isDeclared)
    {
        string[] distinct = [.. cells.Select(Plain).Distinct()];
        if (distinct.Length == 0)
        {
            return null;
        }

        if (!isDeclared)
        {
            return FromNumbersAlone(distinct, format);
        }

        bool AllFit(DateSpelling spelling) => DaysOf(distinct, spelling) is not null;
        bool mayBeMonths = format is null or { HasNoDay: true };
        DateSpelling? unix = format is null ? UnixByStep(distinct) ?? UnixBySize(distinct) : null;
        return unix
            ?? (mayBeMonths ? YearAndPeriodOf(distinct) : null)
            ?? (distinct.Any(HasThousandsMarks) && AllFit(Ordinary(format)) ? Ordinary(format) : null);
    }

    /// <summary>The date of a number in a spelling, or null.</summary>
    public static WrittenDate? Read(string cell, DateSpelling spelling) =>
        spelling.Read(Plain(cell)) is { IsPossible: true } date ? date : null;

    private static string Plain(string cell) =>
        Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(NameIndex.Plain));

    // Without a heading that says so, the numbers must keep a calendar's step.
    private static DateSpelling? FromNumbersAlone(string[] cells, DateFormat? format)
    {
        bool KeepsStep(DateSpelling spelling) =>
            DaysOf(cells, spelling) is { Length: >= DateColumns.ConvincingRows } days
            && Calendar.IsSorted(days)
            && Calendar.IsSteady(days);

        // A price can creep from 2001.01 to 2001.12, but does not then jump to 2002.01.
        bool CrossesYear(DateSpelling spelling) => DaysOf(cells, spelling)?.DistinctBy(day => day.Year).Count() > 1;
        DateSpelling?[] candidates =
        [
            UnixByStep(cells) ?? UnixBySize(cells),
            CrossesYear(YearAndPeriod[0]) ? YearAndPeriod[0] : null,
            cells.All(cell => HasThousandsMarks(cell) && Ungroup(cell).Length == 8) ? Ordinary(format) : null,
        ];
        return candidates.OfType<DateSpelling>().FirstOrDefault(KeepsStep);
    }

    // No two units both give a frequency, since a year has fewer than 1,000 days.
    private static DateSpelling? UnixByStep(string[] cells)
    {
        bool HasFrequency(DateSpelling unit)
        {
            if (DaysOf(cells, unit) is not DateTime[] days || Calendar.FrequencyOf([.. days.Order()]) is null)
            {
                return false;
            }

            int[] seconds = [.. cells.Select(cell => Read(cell, unit)!.Value.Time.Seconds)];
            return seconds.CountBy(second => second).Max(same => same.Value) >= WholeMinuteShare * seconds.Length;
        }

        return UnixUnits.Select(unit => unit.Spelling).FirstOrDefault(HasFrequency);
    }

    private static DateSpelling? UnixBySize(string[] cells)
    {
        if (DaysOf(cells, CompactTime) is not null)
        {
            return CompactTime;
        }

        int digits = cells.Max(cell => Ungroup(cell).TrimStart('-').TakeWhile(char.IsAsciiDigit).Count());
        DateSpelling? unit = Array.Find(UnixUnits, unit => unit.Digits - digits is 0 or 1).Spelling;

        // One date with a digit too many must not turn 20240131 and its like into times of 1970.
        bool IsShort(string cell) => cell.Length < digits - 1;
        return unit is not null && !cells.Any(IsShort) && !cells.Any(IsEightDigits) && DaysOf(cells, unit) is not null
            ? unit
            : null;
    }

    private static bool IsEightDigits(string cell) => Ungroup(cell).Length == 8;

    // The first spelling whose dates follow one another without a hole, or else the first that fits at all.
    private static DateSpelling? YearAndPeriodOf(string[] cells)
    {
        bool HasNoHoles(DateSpelling spelling) =>
            DaysOf(cells, spelling) is DateTime[] days && IsEvenlySpaced([.. days.Order()]);
        bool IsSteady(DateSpelling spelling) =>
            DaysOf(cells, spelling) is DateTime[] days
            && days.Distinct().Count() == days.Length
            && Calendar.IsSteady(days);
        if (cells.All(cell => cell.Length < 5 || !cell.AsSpan(5).ContainsAnyExcept('0')))
        {
            return null;
        }

        DateSpelling? fitting = DaysOf(cells, YearAndPeriod[0]) is null ? null : YearAndPeriod[0];
        DateSpelling? found = Array.Find(YearAndPeriod, HasNoHoles) ?? Array.Find(YearAndPeriod, IsSteady) ?? fitting;

        // Months that all have their two digits leave nothing to assume.
        bool areInFull = found == YearAndPeriod[0] && cells.All(cell => cell.Length == "2001.10".Length);
        return areInFull ? YearAndPeriod[0] with { Notice = null } : found;
    }

    private static bool IsEvenlySpaced(DateTime[] days)
    {
        int[] months = Array.ConvertAll(days, day => (day.Year * 12) + day.Month);
        int[] steps = [.. months.Zip(months.Skip(1), (before, after) => after - before).Distinct()];
        return steps is [] or [1 or 3 or 6 or 12];
    }

    // Null unless every cell is a date.
    private static DateTime[]? DaysOf(string[] cells, DateSpelling spelling)
    {
        DateTime? DayOf(string cell) => Read(cell, spelling) is { } date ? FirstDayOf(date) : null;
        DateTime[] days = [.. cells.Select(DayOf).TakeWhile(day => day is not null).OfType<DateTime>()];
        return days.Length == cells.Length ? days : null;
    }

    private static DateTime? FirstDayOf(WrittenDate date) =>
        date.In(DateOrder.YearFirst) ?? date.In(DateOrder.DayFirst) ?? date.In(DateOrder.MonthFirst);

    private static DateSpelling Ordinary(DateFormat? format) =>
        new(text => DateText.TryParse(Ungroup(text), format, out WrittenDate date) ? date : null);

    private static DateSpelling Unix(long perSecond) => new(text => FromUnixTime(Ungroup(text), perSecond));

    private static WrittenDate? FromUnixTime(string text, long perSecond)
    {
        // From 1800 to 2199.
        const long Earliest = -5_364_662_400;
        const long Latest = 7_258_118_399;
        if (!decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal n))
        {
            return null;
        }

        decimal seconds = n / perSecond;
        return seconds is >= Earliest and <= Latest
            ? WrittenDate.OfUtc(DateTime.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond)))
            : null;
    }

    // As in 202401311600 or 20240131160000.
    private static WrittenDate? FromCompactTime(string text)
    {
        string pattern = text.Length == 12 ? "yyyyMMddHHmm" : "yyyyMMddHHmmss";
        bool fits = DateTime.TryParseExact(text, pattern, CultureInfo.InvariantCulture, default, out DateTime time);
        return fits && time.Year is >= 1900 and < 2100 ? WrittenDate.Of(time) : null;
    }

    // With two digits, a spreadsheet has dropped the 0 that ends 2001.10.
    private static WrittenDate? FromYearAndPeriod(string text, int months, int digits)
    {
        if (text is not [_, _, _, _, '.' or ',', _, ..] || !NumberText.IsBare(text) || text[0] == '-')
        {
            return null;
        }

        string period = digits == 2 ? text[5..].TrimEnd('0').PadRight(2, '0') : text[5..];
        return period.Length <= 2 ? new(DateShape.Month, Whole(text[..4]), Whole(period) * months, 0) : null;
    }

    private static WrittenDate? FromDecimalYear(string text, int months)
    {
        if (text is not ([_, _, _, _] or [_, _, _, _, '.' or ',', ..]) || !NumberText.IsBare(text) || text[0] == '-')
        {
            return null;
        }

        double part = text.Length > 4 ? double.Parse($"0.{text[5..]}", CultureInfo.InvariantCulture) : 0;
        int period = (int)((part * 12 / months) + RoundingAllowance) + 1;
        return new(DateShape.Month, Whole(text[..4]), period * months, 0);
    }

    private static int Whole(string digits) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

    private static bool HasThousandsMarks(string text) => Grouped().IsMatch(text);

    private static string Ungroup(string text) =>
        !CellText.IsDigits(text) && Grouped().Match(text) is { Success: true } match
            ? string.Concat(match.Groups["whole"].Value.Where(c => c == '-' || char.IsAsciiDigit(c)))
            : text;

    // Groups of three digits with one mark between them, and perhaps decimals that are all 0.
    [GeneratedRegex(@"^(?<whole>-?[0-9]{1,3}(?<mark>[,.' ])[0-9]{3}(\k<mark>[0-9]{3})*)([.,]0{1,2})?$")]
    private static partial Regex Grouped();
}
