using PortfolioOpt.Measures;
using PortfolioOpt.Models;
using PortfolioOpt.Models.Simulation;
using PortfolioOpt.Models.Stated;

namespace PortfolioOpt.Data.Simulation;

/// <summary>
/// Reads a model of returns from JSON: a <c>version</c>, a list of <c>assets</c> and, optionally, their
/// <c>correlations</c>.
/// </summary>
public static class ModelFile
{
    private const int MostAssets = 2000;

    private static readonly string[] Common = ["name", "hidden"];

    /// <summary>
    /// Reads a file, or standard input (<c>-</c>). Of the options, the encoding and standard input apply.
    /// </summary>
    /// <exception cref="InputException">
    /// The file cannot be read or is not a valid model. The message names the entry and the field.
    /// </exception>
    public static ScenarioModel Read(string path, ReadOptions? options = null)
    {
        List<string> notices = [];
        return Build(EntryFile.Read(path, options, notices), notices);
    }

    /// <summary>Reads the text of a model file, which messages call <paramref name="source"/>.</summary>
    /// <exception cref="InputException">
    /// The text is not a valid model. The message names the entry and the field.
    /// </exception>
    public static ScenarioModel Parse(string text, string source = "model") => Build(EntryFile.Parse(text, source), []);

    private static ScenarioModel Build(Entry root, List<string> notices)
    {
        root.Allow("version", "assets", CorrelationEntries.Field);
        Entry[] entries = root.Entries("assets", "asset");
        if (entries.Length > MostAssets)
        {
            throw root.Refusal("assets", $"there are more than {MostAssets}, which is the limit. Give fewer.");
        }

        List<string> names = [];
        List<ModelAsset> assets = [];
        foreach (Entry entry in entries)
        {
            bool isPayoff = PayoffEntries.Types.Contains(
                entry.Choice("type", [.. MarginalEntries.Types, .. PayoffEntries.Types])
            );
            Marginal? marginal = isPayoff ? null : MarginalEntries.Read(entry, Common);
            Payoff? payoff = isPayoff ? PayoffEntries.Read(entry, Common, names) : null;
            assets.Add(new ModelAsset(entry.NewName(names), entry.Switch("hidden"), marginal, payoff));
        }

        if (assets.TrueForAll(asset => asset.IsHidden))
        {
            throw root.Refusal("assets", "every asset is hidden. Remove 'hidden' from one.");
        }

        Dictionary<(int First, int Second), double> pairs = CorrelationEntries.Read(root, names, "asset");
        if (pairs.Keys.SelectMany(Both).FirstOrDefault(i => assets[i].Payoff is not null, -1) is int derived and >= 0)
        {
            throw root.Refusal(
                CorrelationEntries.Field,
                $"{MessageText.Quote(names[derived])} is a payoff, which moves with its underlying. "
                    + "Correlate the underlying instead."
            );
        }

        int[] linked =
        [
            .. pairs.Where(pair => pair.Value != 0).Select(pair => pair.Key).SelectMany(Both).Distinct().Order(),
        ];
        CovarianceMatrix? correlations =
            linked.Length == 0
                ? null
                : root.At(CorrelationEntries.Field, () =>
                    CorrelatedNormals.Correlations([.. linked.Select(i => names[i])], (i, j) =>
                        pairs.GetValueOrDefault((linked[i], linked[j]))
                    )
                );
        notices.AddRange(correlations?.Notices ?? []);
        return new StatedModel([.. assets], linked, correlations).Build(notices);
    }

    private static int[] Both((int First, int Second) pair) => [pair.First, pair.Second];
}
