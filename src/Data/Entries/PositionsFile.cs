using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// Reads a <see cref="Book"/> from JSON: a <c>version</c>, the horizon, <c>factors</c>, <c>positions</c> and,
/// optionally, <c>correlations</c>.
/// </summary>
public static class PositionsFile
{
    /// <summary>Reads a file, or standard input (<c>-</c>).</summary>
    /// <param name="path">The file.</param>
    /// <param name="notices">Receives a line for everything that was assumed. Show them to the user.</param>
    /// <param name="options">The encoding and standard input. Other options do not apply.</param>
    /// <exception cref="InputException">
    /// The file cannot be read or is not valid. The message names the entry and the field.
    /// </exception>
    public static Book Read(string path, ICollection<string>? notices = null, ReadOptions? options = null) =>
        Build(EntryFile.Read(path, options, notices));

    /// <summary>Reads the text of a positions file, which messages call <paramref name="source"/>.</summary>
    /// <exception cref="InputException">The text is not valid. The message names the entry and the field.</exception>
    public static Book Parse(string text, string source = "positions") => Build(EntryFile.Parse(text, source));

    private static Book Build(Entry root)
    {
        root.Allow("version", "horizonDays", "daysPerYear", "rate", "factors", "positions", CorrelationEntries.Field);
        List<string> factors = [];
        List<string> positions = [];
        return new Book(
            Array.ConvertAll(root.Entries("factors", "factor"), entry => ReadFactor(entry, factors)),
            Array.ConvertAll(root.Entries("positions", "position"), entry => ReadPosition(entry, positions, factors)),
            root.Number("horizonDays", NumberRange.Positive),
            root.Number("daysPerYear", NumberRange.DaysPerYear)
        )
        {
            Rate = root.Optional("rate", NumberRange.SignedFraction),
            Correlations =
            [
                .. CorrelationEntries
                    .Read(root, factors, "factor")
                    .Select(pair => (factors[pair.Key.First], factors[pair.Key.Second], pair.Value)),
            ],
            Source = root.Place,
        };
    }

    private static Factor ReadFactor(Entry entry, List<string> taken)
    {
        entry.Allow("name", "spot", "volatility", "drift", "yield");
        return new Factor(entry.NewName(taken))
        {
            Spot = entry.Optional("spot", NumberRange.Positive),
            Volatility = entry.Optional("volatility", NumberRange.Volatility),
            Drift = entry.Optional("drift", NumberRange.SignedFraction) ?? 0,
            Yield = entry.Optional("yield", NumberRange.SignedFraction) ?? 0,
        };
    }

    private static Position ReadPosition(Entry entry, List<string> taken, List<string> factors)
    {
        Instrument instrument = Enum.Parse<Instrument>(
            entry.Choice("type", "stock", "currency", "call", "put"),
            ignoreCase: true
        );
        bool isOption = instrument is Instrument.Call or Instrument.Put;
        entry.Allow([
            "name",
            "type",
            "factor",
            "quantity",
            .. isOption ? ["strike", "expiryYears", "impliedVolatility"] : (string[])[],
        ]);
        return new Position(
            entry.NewName(taken),
            instrument,
            factors[entry.Find("factor", entry.Text("factor"), factors, "factor")],
            entry.Number("quantity", NumberRange.Finite)
        )
        {
            Strike = isOption ? entry.Number("strike", NumberRange.Positive) : null,
            ExpiryYears = isOption ? entry.Number("expiryYears", NumberRange.YearsAhead) : null,
            ImpliedVolatility = entry.Optional("impliedVolatility", NumberRange.Volatility),
        };
    }
}
