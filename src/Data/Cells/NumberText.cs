using System.Globalization;
using System.Text;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>What a cell turned out to be when it was read as a number.</summary>
internal enum NumberForm
{
    Invalid,
    Missing,
    Plain,

    /// <summary>It had a percent sign, and the value is the fraction.</summary>
    Percent,
}

/// <summary>
/// Reads numbers as people and spreadsheets write them. Thousands marks must stand in their right places.
/// </summary>
internal static class NumberText
{
    private const int Longest = 120;

    private static readonly string[] Currencies =
    [
        "US$",
        "CA$",
        "AU$",
        "NZ$",
        "HK$",
        "A$",
        "C$",
        "R$",
        "S$",
        "USD",
        "EUR",
        "GBP",
        "GBp",
        "GBX",
        "CHF",
        "JPY",
        "CAD",
        "AUD",
        "NZD",
        "HKD",
        "SGD",
        "CNY",
        "INR",
        "KRW",
        "SEK",
        "NOK",
        "DKK",
        "PLN",
        "CZK",
        "HUF",
        "BRL",
        "MXN",
        "ZAR",
        "Fr.",
        "Rs.",
        "kr.",
        "kr",
        "z\u0142",
        "K\u010D",
        "\u5186",
        "\u5143",
    ];

    /// <summary>
    /// Digits with at most a minus sign and one mark between them: a number, seen without working out its value.
    /// </summary>
    public static bool IsBare(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> size = text is ['-', ..] ? text[1..] : text;
        int mark = size.IndexOfAnyExceptInRange('0', '9');
        return size.Length is > 0 and < Longest
            && (
                mark < 0
                || (
                    mark > 0
                    && mark < size.Length - 1
                    && size[mark] is '.' or ','
                    && !size[(mark + 1)..].ContainsAnyExceptInRange('0', '9')
                )
            );
    }

    public static bool Fits(ReadOnlySpan<char> text, char decimalMark) =>
        Parse(text, decimalMark, out _) >= NumberForm.Plain;

    public static NumberForm Parse(ReadOnlySpan<byte> cell, char decimalMark, out double value)
    {
        value = double.NaN;
        if (cell.IsEmpty)
        {
            return NumberForm.Missing;
        }

        Span<char> text = stackalloc char[Longest];
        NumberForm form = Encoding.UTF8.TryGetChars(cell, text, out int length)
            ? Parse(text[..length], decimalMark, out value)
            : NumberForm.Invalid;
        return form == NumberForm.Invalid ? Parse(CellText.Clean(cell), decimalMark, out value) : form;
    }

    public static NumberForm Parse(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        value = double.NaN;
        cell = cell.Trim();
        if (CellText.IsMissing(cell) || cell.Length > Longest)
        {
            return CellText.IsMissing(cell) ? NumberForm.Missing : NumberForm.Invalid;
        }

        Span<char> text = stackalloc char[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            text[i] = CellText.Plain(cell[i]);
        }

        ReadOnlySpan<char> digits = Unwrap(text, out bool negative, out bool percent);
        Span<char> plain = stackalloc char[cell.Length + 1];
        int length = Ungroup(digits, decimalMark, plain);
        if (length > 0 && percent)
        {
            plain[length++] = '%';
        }

        if (length == 0 || !Fraction.TryParse(plain[..length], out double size))
        {
            return NumberForm.Invalid;
        }

        value = negative ? -size : size;
        return percent ? NumberForm.Percent : NumberForm.Plain;
    }

    /// <summary>Why a cell was refused, and the way out.</summary>
    public static string Complaint(string text, char decimalMark, bool allowsMissing = true) =>
        Fits(text, decimalMark == '.' ? ',' : '.')
            ? $"{MessageText.Quote(text)} does not fit the decimal {(decimalMark == '.' ? "point" : "comma")} "
                + "that the file is read with. Write all numbers the same way, or check --decimal."
            : $"{MessageText.Quote(text)} is not a finite number. "
                + $"Correct it{(allowsMissing ? ", or write NA if the value is missing" : "")}.";

    /// <summary>Takes off one sign (or an accountant's brackets) and one unit, in either order.</summary>
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> text, out bool negative, out bool percent)
    {
        bool signed = false;
        bool hasUnit = false;
        negative = percent = false;
        for (int before = -1; text.Length != before; text = text.Trim())
        {
            before = text.Length;
            if (!signed && text is ['(', .., ')'] or ['-' or '+', ..] or [.., '-'])
            {
                signed = true;
                negative = text[0] != '+';
                text =
                    text[0] == '(' && text[^1] == ')' ? text[1..^1]
                    : text[0] is '-' or '+' ? text[1..]
                    : text[..^1];
            }
            else if (!hasUnit && text.Length > 1 && !(char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
            {
                percent = text[^1] == '%';
                text = percent ? text[..^1] : WithoutCurrency(text);
                hasUnit = text.Length < before;
            }
        }

        return text;
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text)
    {
        if (char.GetUnicodeCategory(text[0]) == UnicodeCategory.CurrencySymbol)
        {
            return text[1..];
        }

        foreach (string currency in Currencies)
        {
            // Without the space, EUR3 or USD10 is more likely a name.
            if (text.StartsWith(currency) && (currency[^1] == '$' || text[currency.Length..] is [' ', ..]))
            {
                return text[currency.Length..];
            }

            if (text.EndsWith(currency))
            {
                return text[..^currency.Length];
            }
        }

        return text[^1] == 'p' || char.GetUnicodeCategory(text[^1]) == UnicodeCategory.CurrencySymbol
            ? text[..^1]
            : text;
    }

    /// <summary>
    /// Writes the number with a decimal point and no thousands marks. Gives its length, or 0 if the marks are out of
    /// place.
    /// </summary>
    private static int Ungroup(ReadOnlySpan<char> text, char decimalMark, Span<char> plain)
    {
        if (text.IsEmpty || !(char.IsAsciiDigit(text[0]) || text[0] == decimalMark))
        {
            return 0;
        }

        int end = text.IndexOfAny(decimalMark, 'e', 'E') is int found and >= 0 ? found : text.Length;
        ReadOnlySpan<char> whole = text[..end];
        ReadOnlySpan<char> rest = text[end..];
        if (!IsGrouped(whole) || rest.ContainsAny(decimalMark == '.' ? ',' : '.', '%'))
        {
            return 0;
        }

        int length = 0;
        foreach (char c in whole)
        {
            plain[length] = c;
            length += char.IsAsciiDigit(c) ? 1 : 0;
        }

        rest.Replace(plain[length..], decimalMark, '.');
        return length + rest.Length;
    }

    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        char mark = whole[first];
        if (mark is not (',' or '.' or ' ' or '\'') || first is 0 or > 3 || whole[0] == '0')
        {
            return false;
        }

        whole = whole[(first + 1)..];
        foreach (Range range in whole.Split(mark))
        {
            // India writes 12,34,567.
            ReadOnlySpan<char> group = whole[range];
            bool fits = group.Length == 3 || (group.Length == 2 && mark == ',' && range.End.Value < whole.Length);
            if (!fits || group.ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }
}
