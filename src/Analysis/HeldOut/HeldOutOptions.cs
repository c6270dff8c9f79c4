namespace PortfolioOpt.Analysis;

/// <summary>What to compare on held-out rows, and how to cut them.</summary>
public sealed record HeldOutOptions
{
    /// <summary>The number of blocks that are held out in turn: 2 or more, and 5 by default.</summary>
    /// <exception cref="InputException">It is below 2.</exception>
    public int Folds
    {
        get;
        init =>
            field =
                value >= 2
                    ? value
                    : throw new InputException(Invariant($"The number of blocks is {value}. Give 2 or more."));
    } = 5;

    /// <summary>The frontiers, the common mean, any allocators, and any measures that only judge.</summary>
    public ComparisonOptions Comparison { get; init; } = new();

    /// <summary>
    /// The weights held now; null for none. They are a yardstick, and every fit counts turnover and costs from them.
    /// </summary>
    public AssetVector? Current { get; init; }

    /// <summary>
    /// Whether the rows have no order in time. They are then dealt into blocks at random, and there is no walk forward.
    /// Scenarios with probabilities, and rows that are sorted by a return, are treated so in any case.
    /// </summary>
    public bool Unordered { get; init; }
}
