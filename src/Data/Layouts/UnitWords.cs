using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>Words in a title or heading which suggest that returns are not simple fractions.</summary>
internal static partial class UnitWords
{
    // A percent sign counts unless it follows a number or stands inside a word.
    private const string Pattern =
        @"\(%\)|\[%\]|(?<!\p{N} ?)(?!(?<=\p{L})%\w)%|\bper ?cent\b"
        + @"|(?<!\p{L})log[ _-]?ret[a-z]*"
        + @"|\bbasis points\b|\bbps\b"
        + @"|\bp&l\b|\bpnl\b";

    /// <summary>The first such words, or null. A coupon, as in <c>Gilt 4%</c>, is none.</summary>
    public static string? In(string text) => OtherUnit().Match(text) is { Success: true } unit ? unit.Value : null;

    /// <summary>
    /// Whether they are set off from an asset's name, as in <c>AAA (%)</c> or <c>AAA_logret</c>, and so can hardly be
    /// part of it.
    /// </summary>
    public static bool AreSetOffIn(string name) => OtherUnit().Matches(name).Any(unit => IsSetOff(unit, name));

    private static bool IsSetOff(Match unit, string name)
    {
        bool isInBrackets = unit.Value[0] is '(' or '[' || name.AsSpan(0, unit.Index).ContainsAny('(', '[');
        bool endsName = unit.Index > 0 && unit.Index + unit.Length == name.Length;
        return isInBrackets || (endsName && !char.IsLetter(name[unit.Index - 1]));
    }

    [GeneratedRegex(Pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherUnit();
}
