using System.CommandLine;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--risk</c> and <c>--quantile</c>.</summary>
internal sealed class RiskOptions
{
    public const string Default = "volatility,es,fh,var";

    private readonly Option<string[]?> risk;
    private readonly Option<QuantileConvention?> quantile;
    private readonly string usual;

    /// <param name="command">The command that gets the flags.</param>
    /// <param name="usual">The measures where <c>--risk</c> is not given.</param>
    /// <param name="conventions">What <c>--quantile</c> offers; upper and lower if none are named.</param>
    public RiskOptions(Command command, string usual = Default, params QuantileConvention[] conventions)
    {
        this.usual = usual;
        risk = command.AddFlag(
            "--risk",
            "A,B,...",
            $"Measures as NAME[:PARAMETER], such as es:0.025. Default {usual}. "
                + $"Names: {string.Join(", ", MeasureCatalog.Names)}.",
            Keys
        );
        quantile = command.AddChoice(
            "--quantile",
            "The quantile that VaR takes; upper by default.",
            conventions.Length > 0 ? conventions : [QuantileConvention.Upper, QuantileConvention.Lower]
        );
    }

    public bool IsGiven(Session session) => session.Has(risk);

    public string[] KeysOf(Session session, string? fallback) => session.Get(risk) ?? Flag.List(fallback ?? usual);

    /// <summary>The measures, in the order typed.</summary>
    /// <param name="session">The run.</param>
    /// <param name="fallback">The measures where <c>--risk</c> is not given, if not the usual ones.</param>
    /// <param name="further">Measures of another flag. Those that are not among the first follow them.</param>
    public NamedMeasure[] Read(Session session, string? fallback = null, params string[] further)
    {
        string[] keys = [.. KeysOf(session, fallback).Union(further)];
        if (!keys.Any(DependsOnQuantile))
        {
            session.Refuse(quantile, "changes none of these measures. Remove it, or add var to --risk.");
        }

        QuantileConvention convention = session.Get(quantile) ?? QuantileConvention.Upper;
        return Array.ConvertAll(keys, key => new NamedMeasure(key, MeasureCatalog.Parse(key, convention)));
    }

    private static bool DependsOnQuantile(string key) =>
        MeasureCatalog.Parse(key, QuantileConvention.Upper) != MeasureCatalog.Parse(key, QuantileConvention.Lower);

    /// <summary>The items of a list, once each is known to name a measure.</summary>
    public static string[] Keys(string text)
    {
        string[] keys = Flag.List(text);
        Array.ForEach(keys, key => MeasureCatalog.Parse(key));
        string? twice = keys.CountBy(key => key).FirstOrDefault(count => count.Value > 1).Key;
        return twice is null ? keys : throw new InputException($"'{twice}' is listed twice. Remove one.");
    }
}
