using PortfolioOpt.Measures;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// Reads a <see cref="Book"/> from JSON: a <c>version</c>, the horizon, <c>factors</c>, <c>positions</c> and,
/// optionally, <c>correlations</c>.
/// </summary>
public static class PositionsFile
{
    internal static readonly Bounds DaysInYear = new(
        x => x is >= 200 and <= 366,
        "365 for calendar days, or about 252 for trading days"
    );
    internal static readonly Bounds Years = new(
        x => x is > 0 and <= 50,
        "the years from today, above 0 and at most 50 (0.25 is three months)"
    );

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
            root.Number("horizonDays", Bounds.Positive),
            root.Number("daysPerYear", DaysInYear)
        )
        {
            Rate = root.Optional("rate", Bounds.Signed),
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
            Spot = entry.Optional("spot", Bounds.Positive),
            Volatility = entry.Optional("volatility", Bounds.Volatility),
            Drift = entry.Optional("drift", Bounds.Signed) ?? 0,
            Yield = entry.Optional("yield", Bounds.Signed) ?? 0,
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
            entry.Number("quantity", Bounds.Any)
        )
        {
            Strike = isOption ? entry.Number("strike", Bounds.Positive) : null,
            ExpiryYears = isOption ? entry.Number("expiryYears", Years) : null,
            ImpliedVolatility = entry.Optional("impliedVolatility", Bounds.Volatility),
        };
    }
}
