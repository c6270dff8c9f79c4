namespace PortfolioOpt.Optimizers;

/// <summary>
/// What a portfolio may hold. Weights are fractions of the capital and always sum to 1. All limits hold together.
/// </summary>
public sealed record Constraints
{
    /// <summary>Every weight from 0 to 1.</summary>
    public static Constraints LongOnly { get; } = new();

    /// <summary>No limit on any weight: short positions of any size.</summary>
    public static Constraints AllowShort { get; } =
        new() { MinWeight = double.NegativeInfinity, MaxWeight = double.PositiveInfinity };

    /// <summary>The least weight of every asset; 0 by default. May be negative infinity.</summary>
    public double MinWeight { get; init; }

    /// <summary>The largest weight of every asset; 1 by default. May be positive infinity.</summary>
    public double MaxWeight { get; init; } = 1;

    /// <summary>Further limits on single assets, groups and other linear combinations of weights.</summary>
    public IReadOnlyList<LinearRule> Rules
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The largest sum of absolute weights: 1.6 for a 130/30 portfolio. No limit by default.</summary>
    public double MaxLeverage { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The largest sum of absolute changes from <see cref="PortfolioProblem.Current"/>. No limit by default.
    /// </summary>
    public double MaxTurnover { get; init; } = double.PositiveInfinity;

    /// <summary>The largest number of assets with a weight other than 0; null for any.</summary>
    public int? MaxAssets { get; init; }

    /// <summary>The least absolute weight of an asset that is held at all; 0 by default.</summary>
    public double MinHolding { get; init; }

    /// <summary>Caps on convex measures, which need not be the objective.</summary>
    public IReadOnlyList<RiskLimit> RiskLimits
    {
        get;
        init => field = [.. value];
    } = [];

    internal Budget Budget { get; init; } = Budget.FullyInvested;

    /// <summary>
    /// Weights that cannot be traded; null for none. The limits on each weight and the least holding spare them.
    /// </summary>
    internal AssetVector? Frozen { get; init; }

    internal bool LimitHoldings => MaxAssets is not null || MinHolding > 0;

    /// <summary>Whether every constraint is a bound or a row.</summary>
    internal bool AreLinear => !LimitHoldings && RiskLimits.Count == 0;

    internal bool IsFrozen(string asset) => Frozen?.Assets.IndexOf(asset) >= 0;

    /// <summary>The least absolute weight of one asset, if it is held at all.</summary>
    internal double MinHoldingOf(string asset) => IsFrozen(asset) ? 0 : MinHolding;
}
