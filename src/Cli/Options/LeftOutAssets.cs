using PortfolioOpt.Data;
using PortfolioOpt.Measures.Estimates;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Options;

/// <summary>Lets other files name the assets that the history has, but that were left out. That is no typo.</summary>
internal static class LeftOutAssets
{
    /// <summary>The assets in use, and then those that were left out.</summary>
    public static AssetList AddedTo(Session session, AssetList assets) =>
        session.Source?.LeftOut is [_, ..] others ? new AssetList(assets.Concat(others)) : assets;

    /// <summary>The rules on the assets in use. The others count as 0, and the user is told.</summary>
    public static LinearRule[] RemovedFrom(
        Session session,
        IReadOnlyList<LinearRule> rules,
        AssetList assets,
        string path
    )
    {
        IEnumerable<string> named = rules
            .SelectMany(rule => rule.Coefficients)
            .Where(term => term.Value != 0)
            .Select(term => term.Key);
        string[] leftOut = [.. named.Distinct().Except(assets)];
        if (leftOut.Length > 0)
        {
            session.Note(
                $"{path}: an asset that was left out is not bought, and counts as 0 in every rule: "
                    + $"{Spelling.Quote(leftOut)}."
            );
        }

        return
        [
            .. rules.Select(rule => new LinearRule(rule.Name, Narrowed(rule.Coefficients, assets), rule.Min, rule.Max)),
        ];
    }

    /// <summary>The holdings, with those that are not in use among the ones that must be sold.</summary>
    public static HoldingsData SoldFrom(HoldingsData held, AssetList assets)
    {
        List<KeyValuePair<string, double>> sold =
        [
            .. held.Weights.Where(each => each.Value != 0 && assets.IndexOf(each.Key) < 0),
        ];
        sold.AddRange(held.Others?.ToArray() ?? []);
        AssetVector? others =
            sold.Count > 0 ? new(sold.Select(each => each.Key), [.. sold.Select(each => each.Value)]) : null;
        return new HoldingsData(Narrowed(held.Weights, assets), others, held.Cash);
    }

    /// <summary>Expected returns without those of the assets that were left out.</summary>
    public static AssetVector RemovedFrom(Session session, AssetVector means, AssetList assets) =>
        InUse(session, means.Assets, assets) is { } kept ? Narrowed(means, kept) : means;

    /// <summary>A covariance without the assets that were left out.</summary>
    public static CovarianceMatrix RemovedFrom(Session session, CovarianceMatrix covariance, AssetList assets) =>
        InUse(session, covariance.Assets, assets) is { } kept
            ? AssetSubsets.CovarianceOf(kept, covariance)
            : covariance;

    /// <summary>The values of some of a vector's assets.</summary>
    public static AssetVector Narrowed(AssetVector values, AssetList assets) =>
        new(assets, [.. assets.Select(asset => values[asset])]);

    // A file's names without those of assets that were left out; null if that is all of them, or none.
    private static AssetList? InUse(Session session, AssetList named, AssetList assets)
    {
        AssetList all = AddedTo(session, assets);
        string[] kept = [.. named.Where(name => all.Match(name) < assets.Count)];
        return kept.Length > 0 && kept.Length < named.Count ? new AssetList(kept) : null;
    }
}
