namespace PortfolioOpt.Data;

/// <summary>How much of the selected history an asset has, before anything is resampled, left out or filled in.</summary>
/// <param name="Name">The asset.</param>
/// <param name="First">The date or label of its first value; null if it has none.</param>
/// <param name="Last">The date or label of its last value; null if it has none.</param>
/// <param name="Values">The number of rows on which it has a value.</param>
/// <param name="Missing">The number of rows on which only other assets have one.</param>
/// <param name="IsUsed">Whether it is in the scenarios.</param>
public sealed record AssetCoverage(string Name, string? First, string? Last, int Values, int Missing, bool IsUsed);
