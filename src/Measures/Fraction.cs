using System.Globalization;

namespace PortfolioOpt.Measures;

/// <summary>Reads a number that a user typed as a fraction (<c>0.05</c>) or a percentage (<c>5%</c>).</summary>
internal static class Fraction
{
    /// <summary>
    /// Parses a finite number with a decimal point, whatever the locale. <c>7%</c> gives exactly the value of
    /// <c>0.07</c>.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        text = text.Trim();
        if (text is not [.. var digits, '%'])
        {
            return TryParseFinite(text, out value);
        }

        if (!digits.ContainsAny('e', 'E'))
        {
            // Moving the exponent rounds once; dividing by 100 would round twice.
            return TryParseFinite($"{digits.TrimEnd()}e-2", out value);
        }

        bool isNumber = TryParseFinite(digits, out value);
        value /= 100;
        return isNumber;
    }

    private static bool TryParseFinite(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
