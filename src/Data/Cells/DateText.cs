using System.Globalization;
using System.Text.RegularExpressions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Splits the text of a date into its parts, with no help from the machine's culture or time zone.</summary>
internal static partial class DateText
{
    private const int Longest = 64;

    // The hour and minute, then optionally the seconds, am or pm, the name of a zone, and an offset from UTC.
    private const string ClockPattern =
        "[t ,]+(?<hour>[01]?[0-9]|2[0-3]):(?<minute>[0-5][0-9])"
        + @"(?::(?<second>[0-5][0-9](?:\.[0-9]+)?))?"
        + " *(?<half>[ap]m)? *(?<zone>[a-z]{1,4})? *"
        + "(?:(?<sign>[+-])(?<offsetHours>[0-9]{2}):?(?<offsetMinutes>[0-9]{2})?)?$";

    public static bool TryParse(ReadOnlySpan<char> cell, DateFormat? format, out WrittenDate date)
    {
        date = default;
        cell = cell.Trim();
        if (cell.Length is 0 or > Longest)
        {
            return false;
        }

        if (Iso(cell) is { IsPossible: true } iso)
        {
            date = iso;
            return true;
        }

        if (format?.Spelling is DateSpelling spelling && IsNumber(cell))
        {
            WrittenDate? spelled = DateNumbers.Read(cell.ToString(), spelling);
            date = spelled.GetValueOrDefault();
            return spelled is not null;
        }

        Span<char> text = stackalloc char[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            text[i] = char.ToLowerInvariant(NameIndex.Plain(cell[i]));
        }

        TimeSpan time = TimeSpan.Zero;
        short offset = 0;
        bool hasZone = false;
        if (text.Contains(':'))
        {
            Match clock = Clock().Match(text.ToString());
            if (!clock.Success)
            {
                return false;
            }

            time = TimeOf(clock);
            offset = OffsetOf(clock);
            hasZone = clock.Groups["sign"].Success || clock.Groups["zone"].ValueSpan is "z" or "utc" or "gmt";
            text = text[..clock.Index];
        }

        WrittenDate? day = FromNumber(text, format) ?? FromParts(text, format);
        if (day is not { IsPossible: true } found)
        {
            return false;
        }

        date = found with { Time = found.Time + time, Offset = offset, HasZone = found.HasZone || hasZone };
        return true;
    }

    private static bool IsNumber(ReadOnlySpan<char> cell) =>
        NumberText.IsBare(cell) || NumberText.Fits(cell, '.') || NumberText.Fits(cell, ',');

    // The fast path for 2024-01-31.
    private static WrittenDate? Iso(ReadOnlySpan<char> cell)
    {
        static bool TryDigits(ReadOnlySpan<char> digits, out int number) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out number);
        return
            cell is [_, _, _, _, '-', _, _, '-', _, _]
            && TryDigits(cell[..4], out int year)
            && TryDigits(cell[5..7], out int month)
            && TryDigits(cell[8..], out int day)
            ? new WrittenDate(DateShape.Day, year, month, day)
            : null;
    }

    [GeneratedRegex(ClockPattern)]
    private static partial Regex Clock();

    private static TimeSpan TimeOf(Match clock)
    {
        double hour = NumberIn(clock, "hour");
        Group half = clock.Groups["half"];
        if (half.Success)
        {
            hour = (hour % 12) + (half.Value == "pm" ? 12 : 0);
        }

        return TimeSpan.FromSeconds((hour * 3600) + (NumberIn(clock, "minute") * 60) + NumberIn(clock, "second"));
    }

    private static short OffsetOf(Match clock)
    {
        double minutes = (NumberIn(clock, "offsetHours") * 60) + NumberIn(clock, "offsetMinutes");
        return (short)(clock.Groups["sign"].Value == "-" ? -minutes : minutes);
    }

    private static double NumberIn(Match clock, string name)
    {
        Group group = clock.Groups[name];
        return group.Success ? double.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>
    /// A date written as one number: 20240131, 202401, 2024, a spreadsheet's serial number, or Unix time.
    /// </summary>
    private static WrittenDate? FromNumber(ReadOnlySpan<char> text, DateFormat? format)
    {
        int mark = text.IndexOfAny('.', ',');
        ReadOnlySpan<char> whole = mark < 0 ? text : text[..mark];
        ReadOnlySpan<char> decimals = mark < 0 ? [] : text[(mark + 1)..];
        if (whole.Length is 0 or > 13 || !CellText.IsDigits(whole) || !CellText.IsDigits(decimals))
        {
            return null;
        }

        long number = long.Parse(whole, CultureInfo.InvariantCulture);
        bool isSerial = format is null ? whole.Length == 5 : format.IsSerial && whole.Length <= 5;
        if (isSerial)
        {
            double partOfDay = decimals.IsEmpty ? 0 : double.Parse($"0.{decimals}", CultureInfo.InvariantCulture);
            return WrittenDate.Of(DateTime.FromOADate(number).AddSeconds(Math.Round(partOfDay * 86400)));
        }

        if (decimals.ContainsAnyExcept('0'))
        {
            return null;
        }

        return whole.Length switch
        {
            <= 8 => FromDigits((int)number, whole.Length, format),
            9 or 10 => WrittenDate.OfUtc(DateTime.UnixEpoch.AddSeconds(number)),
            12 or 13 => WrittenDate.OfUtc(DateTime.UnixEpoch.AddMilliseconds(number)),
            _ => null,
        };
    }

    // Day, month and year run together. Stored as a number, such a date may have lost a leading zero.
    private static WrittenDate? FromDigits(int n, int digits, DateFormat? format)
    {
        bool isYearLast = format?.Order is DateOrder.DayFirst or DateOrder.MonthFirst;
        bool hasShortYear = format is { Order: not null, HasNoDay: false };
        return digits switch
        {
            7 or 8 when isYearLast => new(DateShape.YearLast, n / 1_000_000, n / 10_000 % 100, n % 10_000),
            8 => new(DateShape.Day, n / 10_000, n / 100 % 100, n % 100),
            5 or 6 when hasShortYear => WrittenDate.Short(n / 10_000, n / 100 % 100, n % 100),
            5 or 6 when format?.Order == DateOrder.MonthFirst => new(DateShape.Month, n % 10_000, n / 10_000, 0),
            6 => new(DateShape.Month, n / 100, n % 100, 0),
            4 => new(DateShape.Year, n, 0, 0),
            _ => null,
        };
    }

    /// <summary>A date of up to three numbers, with separators, the name of a month or a Q among them.</summary>
    private static WrittenDate? FromParts(ReadOnlySpan<char> text, DateFormat? format)
    {
        Span<int> numbers = stackalloc int[3];
        Span<int> widths = stackalloc int[3];
        int count = 0;
        int month = 0;
        bool isQuarter = false;
        ReadOnlySpan<char> rest = text;
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<char> token = FirstToken(rest);
            rest = rest[token.Length..];
            int namedMonth = month == 0 ? DateWords.MonthOf(token) : 0;
            if (char.IsAsciiDigit(token[0]) && count < 3 && token.Length is 1 or 2 or 4)
            {
                numbers[count] = int.Parse(token, CultureInfo.InvariantCulture);
                widths[count] = token.Length;
                count++;
            }
            else if (namedMonth > 0)
            {
                month = namedMonth;
            }
            else if (token is "q")
            {
                isQuarter = true;
            }
            else if (!DateWords.IsFiller(token))
            {
                return null;
            }
        }

        if (isQuarter)
        {
            return month > 0 ? null : FromYearAndPeriod(numbers, widths[..count], monthsInPeriod: 3);
        }

        return month > 0
            ? FromNamedMonth(month, numbers, widths[..count], format)
            : FromNumbers(numbers, widths[..count], hasDots: text.Contains('.'));
    }

    // A run of digits, a run of letters, or any one other character.
    private static ReadOnlySpan<char> FirstToken(ReadOnlySpan<char> text)
    {
        bool isNumber = char.IsAsciiDigit(text[0]);
        bool isWord = char.IsLetter(text[0]);
        int end = 1;
        while (
            end < text.Length && ((isNumber && char.IsAsciiDigit(text[end])) || (isWord && char.IsLetter(text[end])))
        )
        {
            end++;
        }

        return text[..end];
    }

    private static WrittenDate? FromNumbers(ReadOnlySpan<int> numbers, ReadOnlySpan<int> widths, bool hasDots) =>
        widths switch
        {
            [4, <= 2, <= 2] => new(DateShape.Day, numbers[0], numbers[1], numbers[2]),
            [<= 2, <= 2, 4] => new(DateShape.YearLast, numbers[0], numbers[1], numbers[2]) { HasDots = hasDots },
            [<= 2, <= 2, <= 2] => WrittenDate.Short(numbers[0], numbers[1], numbers[2]),
            _ => FromYearAndPeriod(numbers, widths, monthsInPeriod: 1),
        };

    // A month or a quarter of a year, in either order. A quarter stands for its last month.
    private static WrittenDate? FromYearAndPeriod(
        ReadOnlySpan<int> numbers,
        ReadOnlySpan<int> widths,
        int monthsInPeriod
    ) =>
        widths switch
        {
            [4, <= 2] => new(DateShape.Month, numbers[0], numbers[1] * monthsInPeriod, 0),
            [<= 2, 4] => new(DateShape.Month, numbers[1], numbers[0] * monthsInPeriod, 0),
            _ => null,
        };

    private static WrittenDate? FromNamedMonth(
        int month,
        ReadOnlySpan<int> numbers,
        ReadOnlySpan<int> widths,
        DateFormat? format
    )
    {
        bool isYearFirst = format?.Order == DateOrder.YearFirst;
        return widths switch
        {
            [4, <= 2] => new(DateShape.Day, numbers[0], month, numbers[1]),
            [2, <= 2] when isYearFirst => new(DateShape.Day, numbers[0], month, numbers[1]) { HasShortYear = true },
            [<= 2, 2 or 4] => new(DateShape.Day, numbers[1], month, numbers[0]) { HasShortYear = widths[1] == 2 },
            [2 or 4] => new(DateShape.Month, numbers[0], month, 0) { HasShortYear = widths[0] == 2 },
            _ => null,
        };
    }
}
