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

    /// <summary>The values of some of a vector's assets.</summary>
    public static AssetVector Narrowed(AssetVector values, AssetList assets) =>
        new(assets, [.. assets.Select(asset => values[asset])]);
}
