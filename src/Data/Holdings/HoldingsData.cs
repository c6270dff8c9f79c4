using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>A portfolio read from a file, in fractions of the capital. Shorts are negative.</summary>
public sealed class HoldingsData
{
    internal HoldingsData(AssetVector weights, AssetVector? others, double cash)
    {
        Weights = weights;
        Others = others;
        Cash = cash;
    }

    /// <summary>A weight for each of the assets, in their order; 0 for one that is not held.</summary>
    public AssetVector Weights { get; }

    /// <summary>The holdings outside the assets, under the file's names; null if there are none.</summary>
    public AssetVector? Others { get; }

    /// <summary>The cash that the file lists.</summary>
    public double Cash { get; }

    /// <summary>The sum of all three parts. It is 1 unless the file gives weights that sum to something else.</summary>
    public double Total => Weights.Sum(held => held.Value) + (Others?.Sum(held => held.Value) ?? 0) + Cash;
}
