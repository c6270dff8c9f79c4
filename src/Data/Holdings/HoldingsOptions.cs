using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>The settings of <see cref="HoldingsFile"/>.</summary>
public sealed record HoldingsOptions
{
    /// <summary>
    /// The prices at which numbers of shares are valued, such as <see cref="ScenarioData.LastPrices"/>. An asset
    /// without one is valued at the price in the file.
    /// </summary>
    public AssetVector? Prices { get; init; }

    /// <summary>
    /// Whether holdings outside the assets go to <see cref="HoldingsData.Others"/>. By default they are refused. A name
    /// that is plainly a slip for an asset which is not otherwise held is refused either way.
    /// </summary>
    public bool AllowsOthers { get; init; }

    /// <summary>
    /// Only these options apply: the sheet, decimal mark, encoding and standard input; the field, which picks a column,
    /// or one of several saved portfolios; and the kind. With <see cref="DataKind.Pnl"/> the data are profits per unit
    /// held, so amounts are taken as they stand.
    /// </summary>
    public ReadOptions Reading { get; init; } = new();
}
