using System.Globalization;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>The currencies that a statement names.</summary>
internal static class Currencies
{
    private static readonly string[] Codes = Phrases.Table(
        "usd eur gbp gbx chf jpy cad aud nzd hkd sgd cny cnh inr krw twd sek nok dkk pln czk huf brl mxn zar ils"
    );

    /// <summary>Whether a word in lower case is the code of a currency.</summary>
    public static bool IsCode(string word) => Codes.Contains(word);

    /// <summary>The first code or symbol of a currency in a text, or null.</summary>
    public static string? In(string text)
    {
        string? code = Array.Find(Phrases.WordsOf(text), IsCode)?.ToUpperInvariant();
        return code ?? text.Where(IsSymbol).Select(symbol => $"{symbol}").FirstOrDefault();
    }

    /// <summary>Amounts in several currencies cannot be added up.</summary>
    public static void RefuseSeveral(Grid grid, IEnumerable<string> cells)
    {
        string[] named = [.. cells.Select(In).OfType<string>().Distinct()];
        if (named.Length > 1)
        {
            throw new InputException(
                $"{grid.Name}: the holdings are in several currencies ({Spelling.Quote(named)}). Give weights, or "
                    + "values in one currency under a heading that names it, such as 'Market value (EUR)'."
            );
        }
    }

    private static bool IsSymbol(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;
}
