using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>What a percent sign in the number format of a cell does.</summary>
internal enum PercentSign
{
    None,

    /// <summary>As in <c>0.0%</c>: a stored 0.05 is shown as 5.0%.</summary>
    Scaling,

    /// <summary>As in <c>0.0"%"</c> or <c>0.0\%</c>: a stored 5 is shown as 5.0%.</summary>
    Printed,
}

/// <summary>Finds the percent signs in the number formats of a sheet. Each format is parsed once.</summary>
internal sealed partial class PercentSigns
{
    private readonly Dictionary<string, PercentSign> byFormat = [];

    public PercentSign In(string? format)
    {
        if (format is null || !format.Contains('%'))
        {
            return PercentSign.None;
        }

        if (!byFormat.TryGetValue(format, out PercentSign sign))
        {
            sign = Parse(format);
            byFormat.Add(format, sign);
        }

        return sign;
    }

    private static PercentSign Parse(string format)
    {
        if (Literal().Replace(format, "").Contains('%'))
        {
            return PercentSign.Scaling;
        }

        // _% leaves a space as wide as the sign, and *% fills the cell. Neither is a unit.
        static bool PrintsSign(Match literal) =>
            literal.Value is ['"' or '\\', .. string text] && text.TrimStart().StartsWith('%');
        return Literal().Matches(format).Any(PrintsSign) ? PercentSign.Printed : PercentSign.None;
    }

    // Text in quotes, a colour, condition or currency in brackets, or the character after \, _ or *.
    [GeneratedRegex(
        """
            "[^"]*"?|\[[^\]]*\]|[\\_*].
            """
    )]
    private static partial Regex Literal();
}
