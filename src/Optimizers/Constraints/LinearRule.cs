namespace PortfolioOpt.Optimizers;

/// <summary>A limit on a linear combination of weights: <c>Min ≤ Σ coefficient · weight ≤ Max</c>. Immutable.</summary>
public sealed class LinearRule
{
    /// <summary>Creates the rule.</summary>
    /// <param name="name">What errors call the rule, such as its text and its line in a file.</param>
    /// <param name="coefficients">The coefficient of each asset in the rule. Other assets have 0.</param>
    /// <param name="min">The least value of the combination.</param>
    /// <param name="max">The largest value of the combination.</param>
    public LinearRule(
        string name,
        AssetVector coefficients,
        double min = double.NegativeInfinity,
        double max = double.PositiveInfinity
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(coefficients);
        if (!(min < double.PositiveInfinity && max > double.NegativeInfinity))
        {
            throw new ArgumentException($"The limits of '{name}' must be numbers, or infinite on their own side.");
        }

        Name = name;
        Coefficients = coefficients;
        Min = min;
        Max = max;
    }

    /// <summary>What errors call the rule.</summary>
    public string Name { get; }

    /// <summary>The coefficient of each asset in the rule.</summary>
    public AssetVector Coefficients { get; }

    /// <summary>The least value of the combination; negative infinity for none.</summary>
    public double Min { get; }

    /// <summary>The largest value of the combination; positive infinity for none.</summary>
    public double Max { get; }

    /// <summary>A limit on one asset's weight. It narrows the limits on every weight and never widens them.</summary>
    public static LinearRule Bound(
        string asset,
        double min = double.NegativeInfinity,
        double max = double.PositiveInfinity
    ) => Group(asset, [asset], min, max);

    /// <summary>A limit on the total weight of some assets, such as a sector.</summary>
    public static LinearRule Group(
        string group,
        IEnumerable<string> assets,
        double min = double.NegativeInfinity,
        double max = double.PositiveInfinity
    )
    {
        var members = new AssetList(assets);
        var coefficients = new AssetVector(members, [.. members.Select(_ => 1.0)]);
        return new LinearRule(NameOf(group, min, max), coefficients, min, max);
    }

    /// <summary>Returns <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    private static string NameOf(string group, double min, double max) =>
        (min, max) switch
        {
            _ when min == max => Invariant($"{group} = {min}"),
            (double.NegativeInfinity, _) => Invariant($"{group} <= {max}"),
            (_, double.PositiveInfinity) => Invariant($"{group} >= {min}"),
            _ => Invariant($"{min} <= {group} <= {max}"),
        };
}
