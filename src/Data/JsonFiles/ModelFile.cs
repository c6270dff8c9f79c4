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

    private static readonly string[] CommonFields = ["name", "hidden"];

    /// <summary>
    /// Reads a file, or standard input (<c>-</c>). Of the options, the encoding and standard input apply.
    /// </summary>
    /// <exception cref="InputException">
    /// The file cannot be read or is not a valid model. The message names the entry and the field.
    /// </exception>
    public static ScenarioModel Read(string path, ReadOptions? options = null)
    {
        List<string> notices = [];
        return Build(JsonFile.Read(path, options, notices), notices);
    }

    /// <summary>Reads the text of a model file, which messages call <paramref name="source"/>.</summary>
    /// <exception cref="InputException">
    /// The text is not a valid model. The message names the entry and the field.
    /// </exception>
    public static ScenarioModel Parse(string text, string source = "model") => Build(JsonFile.Parse(text, source), []);

    private static ScenarioModel Build(JsonEntry root, List<string> notices)
    {
        root.Allow("version", "assets", CorrelationEntries.Field);
        ModelAsset[] assets = ReadAssets(root);
        List<string> names = [.. assets.Select(asset => asset.Name)];
        Dictionary<(int First, int Second), double> pairs = CorrelationEntries.Read(root, names, "asset");
        RefuseCorrelatedPayoffs(root, assets, pairs.Keys);
        int[] correlated = [.. pairs.Keys.Where(pair => pairs[pair] != 0).SelectMany(Both).Distinct().Order()];
        CovarianceMatrix? correlations = null;
        if (correlated.Length > 0)
        {
            string[] copulaNames = [.. correlated.Select(i => names[i])];
            double OfPair(int i, int j) => pairs.GetValueOrDefault((correlated[i], correlated[j]));
            correlations = root.At(CorrelationEntries.Field, () => CorrelatedNormals.Correlations(copulaNames, OfPair));
            notices.AddRange(correlations.Notices);
        }

        return new StatedModel(assets, correlated, correlations).Build(notices);
    }

    private static ModelAsset[] ReadAssets(JsonEntry root)
    {
        JsonEntry[] entries = root.Entries("assets", "asset");
        if (entries.Length > MostAssets)
        {
            throw root.Refusal("assets", $"there are more than {MostAssets}, which is the limit. Give fewer.");
        }

        List<string> names = [];
        ModelAsset[] assets = Array.ConvertAll(entries, entry => ReadAsset(entry, names));
        if (assets.All(asset => asset.IsHidden))
        {
            throw root.Refusal("assets", "every asset is hidden. Remove 'hidden' from one.");
        }

        return assets;
    }

    private static ModelAsset ReadAsset(JsonEntry entry, List<string> earlierNames)
    {
        string type = entry.Choice("type", [.. MarginalEntries.Types, .. PayoffEntries.Types]);
        bool isPayoff = PayoffEntries.Types.Contains(type);
        Marginal? marginal = isPayoff ? null : MarginalEntries.Read(entry, CommonFields);
        Payoff? payoff = isPayoff ? PayoffEntries.Read(entry, CommonFields, earlierNames) : null;
        return new ModelAsset(entry.NewName(earlierNames), entry.Switch("hidden"), marginal, payoff);
    }

    private static void RefuseCorrelatedPayoffs(JsonEntry root, ModelAsset[] assets, IEnumerable<(int, int)> pairs)
    {
        IEnumerable<ModelAsset> paired = pairs.SelectMany(Both).Select(i => assets[i]);
        if (paired.FirstOrDefault(asset => asset.Payoff is not null) is ModelAsset derived)
        {
            throw root.Refusal(
                CorrelationEntries.Field,
                $"{MessageText.Quote(derived.Name)} is a payoff, which moves with its underlying. "
                    + "Correlate the underlying instead."
            );
        }
    }

    private static int[] Both((int First, int Second) pair) => [pair.First, pair.Second];
}
