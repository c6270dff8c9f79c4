using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>All assets of a history, before any is left out.</summary>
/// <param name="Assets">Their names.</param>
/// <param name="LastPrices">The last price that each has; null unless the data are prices.</param>
/// <param name="IsMoney">Whether the data are profits per unit held.</param>
internal sealed record OfferedAssets(AssetList Assets, AssetVector? LastPrices, bool IsMoney);

/// <summary>What a run will do with the assets, which decides whose gaps matter.</summary>
internal sealed record AssetUse
{
    /// <summary>
    /// Gives the weights of the one portfolio that is looked at; null where every asset is. It is asked only if values
    /// are missing.
    /// </summary>
    public Func<OfferedAssets, AssetVector>? Portfolio { get; init; }

    /// <summary>A column that the run cannot do without; null for none.</summary>
    public string? Benchmark { get; init; }

    /// <summary>Whether portfolios are chosen, so that a worthless asset is of no use.</summary>
    public bool ChoosesWeights { get; init; }

    /// <summary>Whether shares are bought at the last prices, so that an asset must still have one.</summary>
    public bool BuysShares { get; init; }
}
