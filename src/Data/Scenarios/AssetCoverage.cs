namespace PortfolioOpt.Data;

/// <summary>
/// How much of the selected history an asset has, before anything is resampled, left out or filled in.
/// </summary>
public sealed record AssetCoverage
{
    internal AssetCoverage(string name, string? first, string? last, int values, int missing, bool isUsed)
    {
        Name = name;
        First = first;
        Last = last;
        Values = values;
        Missing = missing;
        IsUsed = isUsed;
    }

    /// <summary>The asset.</summary>
    public string Name { get; }

    /// <summary>The date or label of its first value; null if it has none.</summary>
    public string? First { get; }

    /// <summary>The date or label of its last value; null if it has none.</summary>
    public string? Last { get; }

    /// <summary>The number of rows on which it has a value.</summary>
    public int Values { get; }

    /// <summary>The number of rows on which only other assets have one.</summary>
    public int Missing { get; }

    /// <summary>Whether it is in the scenarios.</summary>
    public bool IsUsed { get; internal init; }
}
