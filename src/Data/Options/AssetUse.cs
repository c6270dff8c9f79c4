using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>What a run will do with the assets, which decides whose gaps matter.</summary>
internal sealed record AssetUse
{
    /// <summary>
    /// Names the assets of the one portfolio that is looked at; null where every asset is. It is given all assets, and
    /// the last price of each if the data are prices. It is asked only if values are missing.
    /// </summary>
    public Func<AssetList, AssetVector?, IEnumerable<string>>? HeldAmong { get; init; }

    /// <summary>A column that the run cannot do without; null for none.</summary>
    public string? Benchmark { get; init; }

    /// <summary>Whether portfolios are chosen, so that a worthless asset is of no use.</summary>
    public bool ChoosesWeights { get; init; }

    /// <summary>Whether shares are bought at the last prices, so that an asset must still have one.</summary>
    public bool BuysShares { get; init; }
}
