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
        if (text is [.. var digits, '%'])
        {
            // Moving the exponent rounds once; dividing by 100 would round twice.
            bool hasExponent = digits.ContainsAny('e', 'E');
            bool parsed = double.TryParse(
                hasExponent ? digits : $"{digits.TrimEnd()}e-2",
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out value
            );
            value /= hasExponent ? 100 : 1;
            return parsed && double.IsFinite(value);
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }
}
