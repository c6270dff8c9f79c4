using System.Globalization;
using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>Splits the text of a date into its parts, with no help from the machine's culture or time zone.</summary>
internal static partial class DateText
{
    private const int Longest = 64;

    // English, German, French, Spanish, Italian, Dutch and Portuguese. Any three or more first letters will do.
    private static readonly string[][] Months = Array.ConvertAll(
        [
            "january januar jänner janvier enero gennaio januari janeiro",
            "february februar février fevrier febrero febbraio februari fevereiro",
            "march märz maerz mrz mars marzo maart mrt março",
            "april avril abril aprile",
            "may mai mayo maggio mei maio",
            "june juni juin junio giugno junho",
            "july juli juillet julio luglio julho",
            "august août aout agosto augustus",
            "september septembre septiembre settembre setembro",
            "october oktober octobre octubre ottobre outubro",
            "november novembre noviembre novembro",
            "december dezember décembre decembre diciembre dicembre dezembro",
        ],
        (string names) => names.Split(' ')
    );

    private static readonly string[] Weekdays =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    private static readonly string[] Fillers =
    [
        "st",
        "nd",
        "rd",
        "th",
        "of",
        "de",
        "m",
        "年",
        "月",
        "日",
        "년",
        "월",
        "일",
    ];

    public static bool TryParse(ReadOnlySpan<char> cell, DateFormat? format, out WrittenDate date)
    {
        date = default;
        cell = cell.Trim();
        if (cell.Length is 0 or > Longest)
        {
            return false;
        }

        if (
            cell is [_, _, _, _, '-', _, _, '-', _, _]
            && DateOnly.TryParseExact(cell, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly iso)
        )
        {
            date = new WrittenDate(DateShape.Day, iso.Year, iso.Month, iso.Day);
            return iso.Year is >= WrittenDate.EarliestYear and <= WrittenDate.LatestYear;
        }

        Span<char> text = stackalloc char[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            text[i] = char.ToLowerInvariant(CellText.Plain(cell[i]));
        }

        TimeSpan time = TimeSpan.Zero;
        int offset = 0;
        if (text.Contains(':'))
        {
            Match clock = Clock().Match(text.ToString());
            if (!clock.Success)
            {
                return false;
            }

            (time, offset) = TimeOf(clock);
            text = text[..clock.Index];
        }

        if ((FromNumber(text, format) ?? FromParts(text, format)) is not { IsPossible: true } found)
        {
            return false;
        }

        date = found with { Time = found.Time + time, Offset = (short)offset };
        return true;
    }

    [GeneratedRegex(
        @"[t ,]+([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))? *([ap]m)? *(?:[a-z]{1,4})? *(?:([+-])([0-9]{2}):?([0-9]{2})?)?$"
    )]
    private static partial Regex Clock();

    private static (TimeSpan Time, int Offset) TimeOf(Match clock)
    {
        double Part(int group) =>
            clock.Groups[group].Success ? double.Parse(clock.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        double hour = clock.Groups[4].Success ? (Part(1) % 12) + (clock.Groups[4].Value == "pm" ? 12 : 0) : Part(1);
        int offset = (int)((Part(6) * 60) + Part(7));
        return (
            TimeSpan.FromSeconds((hour * 3600) + (Part(2) * 60) + Part(3)),
            clock.Groups[5].Value == "-" ? -offset : offset
        );
    }

    /// <summary>
    /// A date written as one number: 20240131, 202401, 2024, a spreadsheet's serial number, or Unix time.
    /// </summary>
    private static WrittenDate? FromNumber(ReadOnlySpan<char> text, DateFormat? format)
    {
        int digits = text.IndexOfAnyExceptInRange('0', '9') is int end and >= 0 ? end : text.Length;
        ReadOnlySpan<char> rest = text[digits..];
        if (
            digits is 0 or > 13
            || (!rest.IsEmpty && (rest[0] is not ('.' or ',') || rest[1..].ContainsAnyExceptInRange('0', '9')))
        )
        {
            return null;
        }

        long number = long.Parse(text[..digits], CultureInfo.InvariantCulture);
        if (digits <= 5 && (format?.IsSerial ?? digits == 5))
        {
            double fraction = rest.Length > 1 ? double.Parse($"0.{rest[1..]}", CultureInfo.InvariantCulture) : 0;
            return WrittenDate.Of(DateTime.FromOADate(number).AddSeconds(Math.Round(fraction * 86400)));
        }

        int n = (int)Math.Min(number, int.MaxValue);
        return (digits, format) switch
        {
            _ when rest.Length > 1 && rest[1..].ContainsAnyExcept('0') => null,
            (7 or 8, { Order: DateOrder.DayFirst or DateOrder.MonthFirst }) => new(
                DateShape.YearLast,
                n / 1_000_000,
                n / 10_000 % 100,
                n % 10_000
            ),
            (5 or 6, { Order: not null, HasNoDay: false }) => new(DateShape.Short, n / 10_000, n / 100 % 100, n % 100)
            {
                HasShortYear = true,
            },
            (5 or 6, { Order: DateOrder.MonthFirst }) => new(DateShape.Month, n % 10_000, n / 10_000, 0),
            (8, _) => new(DateShape.Day, n / 10_000, n / 100 % 100, n % 100),
            (6, _) => new(DateShape.Month, n / 100, n % 100, 0),
            (4, _) => new(DateShape.Year, n, 0, 0),
            (9 or 10, _) => WrittenDate.Of(DateTime.UnixEpoch.AddSeconds(number)),
            (12 or 13, _) => WrittenDate.Of(DateTime.UnixEpoch.AddMilliseconds(number)),
            _ => null,
        };
    }

    private static WrittenDate? FromParts(ReadOnlySpan<char> text, DateFormat? format)
    {
        Span<int> numbers = stackalloc int[3];
        Span<int> widths = stackalloc int[3];
        int count = 0;
        int month = 0;
        bool isQuarter = false;
        for (int start = 0, end; start < text.Length; start = end)
        {
            bool isNumber = char.IsAsciiDigit(text[start]);
            bool isWord = char.IsLetter(text[start]);
            for (
                end = start + 1;
                end < text.Length && (isNumber ? char.IsAsciiDigit(text[end]) : isWord && char.IsLetter(text[end]));

            )
            {
                end++;
            }

            ReadOnlySpan<char> token = text[start..end];
            if (isNumber && count < 3 && token.Length is 1 or 2 or 4)
            {
                (numbers[count], widths[count]) = (int.Parse(token, CultureInfo.InvariantCulture), token.Length);
                count++;
            }
            else if (isWord && month == 0 && MonthOf(token) is int named and > 0)
            {
                month = named;
            }
            else if (token is "q")
            {
                isQuarter = true;
            }
            else if (
                isWord
                    ? !Fillers.Contains(token.ToString()) && !Abbreviates(token, Weekdays)
                    : token is not ("-" or "/" or "." or " " or "," or "'" or "_")
            )
            {
                return null;
            }
        }

        int a = numbers[0];
        int b = numbers[1];
        int c = numbers[2];
        int step = isQuarter ? 3 : 1;
        return (month > 0, widths[..count].ToArray()) switch
        {
            (false, [4, <= 2]) => new(DateShape.Month, a, b * step, 0),
            (false, [<= 2, 4]) => new(DateShape.Month, b, a * step, 0),
            _ when isQuarter => null,
            (false, [4, <= 2, <= 2]) => new(DateShape.Day, a, b, c),
            (false, [<= 2, <= 2, 4]) => new(DateShape.YearLast, a, b, c) { HasDots = text.Contains('.') },
            (false, [<= 2, <= 2, <= 2]) => new(DateShape.Short, a, b, c) { HasShortYear = true },
            (true, [4, <= 2]) => new(DateShape.Day, a, month, b),
            (true, [2, <= 2]) when format?.Order == DateOrder.YearFirst => new(DateShape.Day, a, month, b)
            {
                HasShortYear = true,
            },
            (true, [<= 2, 2 or 4]) => new(DateShape.Day, b, month, a) { HasShortYear = widths[1] == 2 },
            (true, [2 or 4]) => new(DateShape.Month, a, month, 0) { HasShortYear = widths[0] == 2 },
            _ => null,
        };
    }

    private static int MonthOf(ReadOnlySpan<char> word)
    {
        for (int month = 0; month < Months.Length; month++)
        {
            if (word is not "jui" && Abbreviates(word, Months[month]))
            {
                return month + 1;
            }
        }

        return 0;
    }

    private static bool Abbreviates(ReadOnlySpan<char> word, string[] names)
    {
        foreach (string name in names)
        {
            if (word.Length >= 3 && name.AsSpan().StartsWith(word))
            {
                return true;
            }
        }

        return false;
    }
}
