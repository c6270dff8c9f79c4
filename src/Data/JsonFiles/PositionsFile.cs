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
        Build(JsonFile.Read(path, options, notices));

    /// <summary>Reads the text of a positions file, which messages call <paramref name="source"/>.</summary>
    /// <exception cref="InputException">The text is not valid. The message names the entry and the field.</exception>
    public static Book Parse(string text, string source = "positions") => Build(JsonFile.Parse(text, source));

    private static Book Build(JsonEntry root)
    {
        root.Allow("version", "horizonDays", "daysPerYear", "rate", "factors", "positions", CorrelationEntries.Field);
        List<string> factorNames = [];
        List<string> positionNames = [];
        Factor[] factors = [.. root.Entries("factors", "factor").Select(entry => ReadFactor(entry, factorNames))];
        Position[] positions =
        [
            .. root.Entries("positions", "position").Select(entry => ReadPosition(entry, positionNames, factorNames)),
        ];
        double horizonDays = root.Number("horizonDays", NumberRange.Positive);
        double daysPerYear = root.Number("daysPerYear", NumberRange.DaysPerYear);
        double? rate = root.OptionalNumber("rate", NumberRange.SignedFraction);
        Dictionary<(int First, int Second), double> pairs = CorrelationEntries.Read(root, factorNames, "factor");
        return new Book(factors, positions, horizonDays, daysPerYear)
        {
            Rate = rate,
            Correlations =
            [
                .. pairs.Keys.Select(pair => (factorNames[pair.First], factorNames[pair.Second], pairs[pair])),
            ],
            Source = root.Place,
        };
    }

    private static Factor ReadFactor(JsonEntry entry, List<string> taken)
    {
        entry.Allow("name", "spot", "volatility", "drift", "yield");
        return new Factor(entry.NewName(taken))
        {
            Spot = entry.OptionalNumber("spot", NumberRange.Positive),
            Volatility = entry.OptionalNumber("volatility", NumberRange.Volatility),
            Drift = entry.OptionalNumber("drift", NumberRange.SignedFraction) ?? 0,
            Yield = entry.OptionalNumber("yield", NumberRange.SignedFraction) ?? 0,
        };
    }

    private static Position ReadPosition(JsonEntry entry, List<string> taken, List<string> factors)
    {
        string type = entry.Choice("type", "stock", "currency", "call", "put");
        Instrument instrument = Enum.Parse<Instrument>(type, ignoreCase: true);
        bool isOption = instrument is Instrument.Call or Instrument.Put;
        string[] optionFields = isOption ? ["strike", "expiryYears", "impliedVolatility"] : [];
        entry.Allow(["name", "type", "factor", "quantity", .. optionFields]);
        string name = entry.NewName(taken);
        string factor = factors[entry.Find("factor", entry.Text("factor"), factors, "factor")];
        return new Position(name, instrument, factor, entry.Number("quantity", NumberRange.Finite))
        {
            Strike = isOption ? entry.Number("strike", NumberRange.Positive) : null,
            ExpiryYears = isOption ? entry.Number("expiryYears", NumberRange.YearsAhead) : null,
            ImpliedVolatility = entry.OptionalNumber("impliedVolatility", NumberRange.Volatility),
        };
    }
}
