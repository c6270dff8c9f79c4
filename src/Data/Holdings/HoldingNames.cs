using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Finds the asset of the data that a holding's name stands for.</summary>
internal sealed class HoldingNames(AssetList assets)
{
    // Tickers that differ in one letter are common, so shorter names are never called slips.
    private const int ShortestSlipInTicker = 6;
    private const int ShortestSlipInWord = 4;

    // What data vendors add to a ticker to name its market.
    private static readonly string[] Markets = Phrases.Table(
        "us uw un uq o oq n l ln de gy gr f pa fp as na mi im mc sm sw se st ss ol co he br ls vi to ax hk t jp ns sa "
            + "equity nyse nasdaq nysearca xnas xnys xlon xetr xetra lon etr epa"
    );

    private readonly ILookup<string, int> byTicker = Enumerable.Range(0, assets.Count).ToLookup(j => Ticker(assets[j]));

    public AssetList Assets => assets;

    /// <summary>The position of the asset that has this name, or -1.</summary>
    public int Match(string name) => name.Length > 0 ? assets.Match(name) : -1;

    /// <summary>
    /// As <see cref="Match"/>, or else the only asset that is spelt the same but for marks, as <c>BRK/B</c> and
    /// <c>BRK-B</c>, or for a market that one of the two names, as <c>SAP</c> and <c>SAP.DE</c>.
    /// </summary>
    public int MatchLoosely(string name)
    {
        if (Match(name) is int exact and >= 0)
        {
            return exact;
        }

        string ticker = Ticker(name);
        bool IsSameMarket(int j) =>
            Letters(name) == ticker || Letters(assets[j]) == ticker || Letters(name) == Letters(assets[j]);
        return ticker.Length > 0 && byTicker[ticker].ToArray() is [int only] && IsSameMarket(only) ? only : -1;
    }

    public HoldingRow RowOf(AssetValue value)
    {
        int asset = Match(value.Entry.Name);
        return new HoldingRow(value, asset) { IsCash = asset < 0 && RowLabels.IsCash(value.Entry.Name) };
    }

    /// <summary>The refusal of holdings that the data lack.</summary>
    public InputException Unknown(Grid grid, List<HoldingRow> rows)
    {
        string[] unknown = [.. rows.Select(row => row.Name).Distinct()];
        string more = unknown.Length > 1 ? $" The data also lack {Spelling.Quote(unknown[1..])}." : "";
        return new InputException(
            $"{grid.Place(rows[0].Line)}: there is no asset named {MessageText.Quote(unknown[0])}. "
                + $"Did you mean '{Spelling.Nearest(unknown[0], assets)}'?{more} "
                + "Correct the name, add the asset to the data, or remove its row."
        );
    }

    /// <summary>Whether two names differ by one key: added, left out, changed or swapped with the next.</summary>
    public static bool AreOneKeyApart(string name, string other)
    {
        ReadOnlySpan<char> first = name.ToUpperInvariant();
        ReadOnlySpan<char> second = other.ToUpperInvariant();
        int shared = first.CommonPrefixLength(second);
        first = first[shared..];
        second = second[shared..];
        while (first.Length > 0 && second.Length > 0 && first[^1] == second[^1])
        {
            first = first[..^1];
            second = second[..^1];
        }

        bool isSwap = first.Length == 2 && second.Length == 2 && first[0] == second[1] && first[1] == second[0];
        return isSwap || Math.Max(first.Length, second.Length) <= 1;
    }

    /// <summary>Whether two names that are one key apart can hardly be those of two assets.</summary>
    public static bool IsPlainSlip(string name, string asset)
    {
        bool digitsAgree = name.Where(char.IsDigit).SequenceEqual(asset.Where(char.IsDigit));
        bool lastWordIsClass = asset is [.., ' ' or '.' or '-', _];
        int shortest = asset.Any(char.IsLower) ? ShortestSlipInWord : ShortestSlipInTicker;
        return digitsAgree && !lastWordIsClass && asset.Length >= shortest;
    }

    private static string Letters(string name) => Phrases.Fold(string.Concat(name.Where(char.IsLetterOrDigit)));

    // The letters and digits of a name, without its market.
    private static string Ticker(string name)
    {
        string[] parts = Phrases.Fold(name).Split(['.', ':', ' '], StringSplitOptions.RemoveEmptyEntries);
        int end = parts.Length;
        while (end > 1 && Markets.Contains(parts[end - 1]))
        {
            end--;
        }

        int start = end > 1 && name.Contains(':') && Markets.Contains(parts[0]) ? 1 : 0;
        return Letters(string.Concat(parts[start..end]));
    }
}
