using PortfolioOpt.Models;
using PortfolioOpt.Models.Stated;

namespace PortfolioOpt.Data;

/// <summary>Reads the assets of a model file whose returns follow from those of an underlying.</summary>
internal static class PayoffEntries
{
    private static readonly NumberRange FractionOfPrice = new(
        x => x is > 0 and <= 10,
        "a fraction of the underlying's price today, above 0 and at most 10 (1 is that price)"
    );
    private static readonly NumberRange Participation = new(
        x => x is > 0 and <= 10,
        "a fraction above 0 and at most 10 (0.4 is 40%)"
    );

    public static string[] Types { get; } = ["call", "put", "protected"];

    /// <summary>Reads an option or a protected note.</summary>
    /// <param name="entry">The entry.</param>
    /// <param name="callerFields">The fields that it may have besides those of its type.</param>
    /// <param name="earlierAssets">The names that its underlying may have.</param>
    public static Payoff Read(JsonEntry entry, string[] callerFields, List<string> earlierAssets)
    {
        string type = entry.Choice("type", Types);
        string[] ownFields = type == "protected" ? ["participation", "threshold", "floor"] : ["strike", "premium"];
        entry.Allow([.. callerFields, "type", "underlying", .. ownFields]);
        int underlying = entry.Find("underlying", entry.Text("underlying"), earlierAssets, "earlier asset");
        if (type == "protected")
        {
            double participation = entry.Number("participation", Participation);
            double threshold = entry.OptionalNumber("threshold", NumberRange.SignedFraction) ?? 0;
            double floor = entry.OptionalNumber("floor", NumberRange.SignedFraction) ?? 0;
            return Payoff.Protected(underlying, participation, threshold, floor);
        }

        double strike = entry.Number("strike", FractionOfPrice);
        double premium = entry.Number("premium", FractionOfPrice);
        return Payoff.Option(underlying, isCall: type == "call", strike, premium);
    }
}
