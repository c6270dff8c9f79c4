using PortfolioOpt.Data;

namespace PortfolioOpt.Reports;

/// <summary>What a result was computed from.</summary>
/// <param name="Summary">One line on what was read.</param>
/// <param name="Assets">The assets.</param>
/// <param name="Scenarios">The number of scenarios; 0 for forecasts alone.</param>
/// <param name="Units">The unit of means and risks.</param>
/// <param name="IsSynthetic">Whether the data say that they are made up.</param>
internal sealed record InputSource(string Summary, AssetList Assets, int Scenarios, Units Units, bool IsSynthetic)
{
    public const string SyntheticLabel = "The data are synthetic: they are not the prices of any real market.";

    /// <summary>The prices of the last row used; null unless the data are prices.</summary>
    public AssetVector? LastPrices { get; init; }

    /// <summary>The date or label of that row; null where rows have none.</summary>
    public string? Last { get; init; }

    /// <summary>The assets of the files that are not in use, mostly for their missing values.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    /// <summary>The estimates behind means and risks; null for a command that computes neither.</summary>
    public EstimatesUsed? Estimates { get; init; }

    public static InputSource Of(ScenarioData data)
    {
        var units = new Units(IsMoney: data.Kind == DataKind.Pnl, data.PeriodsPerYear);
        return new InputSource(data.Summary, data.Scenarios.Assets, data.Scenarios.Count, units, data.IsSynthetic)
        {
            LastPrices = data.LastPrices,
            Last = data.Last,
            LeftOut = [.. data.Coverage.Where(asset => !asset.IsUsed).Select(asset => asset.Name)],
        };
    }
}
