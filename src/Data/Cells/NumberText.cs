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

/// <summary>Questions about a <see cref="NumberForm"/>.</summary>
internal static class NumberForms
{
    public static bool IsNumber(this NumberForm form) => form >= NumberForm.Plain;
}

/// <summary>
/// Reads numbers as people and spreadsheets write them. Thousands marks must stand in their right places.
/// </summary>
internal static class NumberText
{
    private const int Longest = 120;

    // Currencies that take more than a symbol. Where one is the end of another, the longer comes first.
    private const string Dollars = "US$ CA$ AU$ NZ$ HK$ A$ C$ R$ S$";
    private const string Codes =
        "USD EUR GBP GBp GBX CHF JPY CAD AUD NZD HKD SGD CNY INR KRW SEK NOK DKK PLN CZK HUF BRL MXN ZAR";
    private const string LocalNames = "Fr. Rs. kr. kr z\u0142 K\u010D \u5186 \u5143";

    private static readonly string[] Currencies = $"{Dollars} {Codes} {LocalNames}".Split(' ');

    /// <summary>
    /// Digits with at most a minus sign and one mark between them: a number, seen without working out its value.
    /// </summary>
    public static bool IsBare(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> size = text is ['-', ..] ? text[1..] : text;
        if (size.Length is 0 or >= Longest)
        {
            return false;
        }

        int mark = size.IndexOfAnyExceptInRange('0', '9');
        if (mark < 0)
        {
            return true;
        }

        bool isInside = mark > 0 && mark < size.Length - 1;
        return isInside && size[mark] is '.' or ',' && CellText.IsDigits(size[(mark + 1)..]);
    }

    public static bool Fits(ReadOnlySpan<char> text, char decimalMark) => Parse(text, decimalMark, out _).IsNumber();

    public static NumberForm Parse(ReadOnlySpan<byte> cell, char decimalMark, out double value)
    {
        value = double.NaN;
        if (cell.IsEmpty)
        {
            return NumberForm.Missing;
        }

        // Cleaning makes a string, so the cell is first tried as it stands.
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
        if (CellText.IsMissing(cell))
        {
            return NumberForm.Missing;
        }

        if (cell.Length > Longest)
        {
            return NumberForm.Invalid;
        }

        Span<char> text = stackalloc char[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            text[i] = NameIndex.Plain(cell[i]);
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
    public static string Complaint(string text, char decimalMark, bool allowsMissing = true)
    {
        if (Fits(text, DecimalMarks.Other(decimalMark)))
        {
            return $"{MessageText.Quote(text)} does not fit the decimal {DecimalMarks.NameOf(decimalMark)} "
                + "that the file is read with. Write all numbers the same way, or check --decimal.";
        }

        string advice = allowsMissing ? "Correct it, or write NA if the value is missing." : "Correct it.";
        return $"{MessageText.Quote(text)} is not a finite number. {advice}";
    }

    /// <summary>Takes off one sign (or an accountant's brackets) and one unit, in either order.</summary>
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> text, out bool negative, out bool percent)
    {
        negative = false;
        percent = false;
        bool hasSign = false;
        bool hasUnit = false;
        int lengthBefore;
        do
        {
            lengthBefore = text.Length;
            ReadOnlySpan<char> unsigned = hasSign ? text : WithoutSign(text);
            if (unsigned.Length < text.Length)
            {
                hasSign = true;
                negative = text[0] != '+';
                text = unsigned;
            }
            else if (!hasUnit && text.Length > 1 && !(char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
            {
                percent = text[^1] == '%';
                text = percent ? text[..^1] : WithoutCurrency(text);
                hasUnit = text.Length < lengthBefore;
            }

            text = text.Trim();
        } while (text.Length != lengthBefore);

        return text;
    }

    private static ReadOnlySpan<char> WithoutSign(ReadOnlySpan<char> text) =>
        text switch
        {
            ['(', .., ')'] => text[1..^1],
            ['-' or '+', ..] => text[1..],
            [.., '-'] => text[..^1],
            _ => text,
        };

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text)
    {
        if (IsCurrencySymbol(text[0]))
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

        // A trailing p stands for pence.
        return text[^1] == 'p' || IsCurrencySymbol(text[^1]) ? text[..^1] : text;
    }

    private static bool IsCurrencySymbol(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;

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

        int end = text.IndexOfAny(decimalMark, 'e', 'E');
        ReadOnlySpan<char> whole = end < 0 ? text : text[..end];
        ReadOnlySpan<char> rest = text[whole.Length..];
        if (!IsGrouped(whole) || rest.ContainsAny(DecimalMarks.Other(decimalMark), '%'))
        {
            return 0;
        }

        int length = 0;
        foreach (char c in whole)
        {
            if (char.IsAsciiDigit(c))
            {
                plain[length++] = c;
            }
        }

        rest.Replace(plain[length..], decimalMark, '.');
        return length + rest.Length;
    }

    /// <summary>Whether the whole part has no thousands marks, or one kind of them in the right places.</summary>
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
            if (!fits || !CellText.IsDigits(group))
            {
                return false;
            }
        }

        return true;
    }
}
