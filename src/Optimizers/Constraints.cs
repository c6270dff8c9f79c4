namespace PortfolioOpt.Optimizers;

/// <summary>What a portfolio may hold. Weights are fractions of the capital and always sum to 1. All limits hold together.</summary>
public sealed record Constraints
{
    private readonly IReadOnlyList<LinearRule> rules = [];

    /// <summary>Every weight from 0 to 1.</summary>
    public static Constraints LongOnly { get; } = new();

    /// <summary>No limit on any weight: short positions of any size.</summary>
    public static Constraints AllowShort { get; } = new() { MinWeight = double.NegativeInfinity, MaxWeight = double.PositiveInfinity };

    /// <summary>The least weight of every asset; 0 by default. May be negative infinity.</summary>
    public double MinWeight { get; init; }

    /// <summary>The largest weight of every asset; 1 by default. May be positive infinity.</summary>
    public double MaxWeight { get; init; } = 1;

    /// <summary>Further limits on single assets, groups and other linear combinations of weights.</summary>
    public IReadOnlyList<LinearRule> Rules
    {
        get => rules;
        init => rules = [.. value];
    }
}
