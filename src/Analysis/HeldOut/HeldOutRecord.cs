namespace PortfolioOpt.Analysis;

/// <summary>
/// How one strategy or yardstick fared on held-out rows. Lists by measure are in the order of
/// <see cref="Comparison.Measures"/>. Immutable.
/// </summary>
public sealed class HeldOutRecord
{
    internal HeldOutRecord(PortfolioProfile inSample, int position)
    {
        InSample = inSample;
        Position = position;
    }

    /// <summary>The name for people.</summary>
    public string Name => InSample.Name;

    /// <summary>Its portfolio fitted to all rows, with the risks that it has on them.</summary>
    public PortfolioProfile InSample { get; }

    /// <summary>The weights held in each block; null for a block without an answer.</summary>
    public IReadOnlyList<AssetVector?> Weights { get; internal init; } = [];

    /// <summary>Why a block has no answer, by block; null for one that has.</summary>
    public IReadOnlyList<string?> Failures { get; internal init; } = [];

    /// <summary>A limit of the mandate that an allocator's weights break in some fit; null for none.</summary>
    public string? Breach { get; internal init; }

    /// <summary>
    /// The return on each held-out row, in the order of the history and before costs; NaN in a block without an answer.
    /// </summary>
    public IReadOnlyList<double> Returns { get; internal init; } = [];

    /// <summary>Their mean, less each row's share of the cost of trading; NaN if a block has no answer.</summary>
    public double Mean { get; internal init; }

    /// <summary>Their risks, in excess of any benchmark; NaN if a block has no answer.</summary>
    public IReadOnlyList<double> Risks { get; internal init; } = [];

    /// <summary>
    /// The mean over the blocks of half the sum of absolute differences from the weights fitted to all rows; NaN if a
    /// block has no answer.
    /// </summary>
    public double WeightShift { get; internal init; }

    /// <summary>How much the portfolio owes to its two worst rows; null where that is not tried.</summary>
    public WorstRows? WorstRows { get; internal init; }

    /// <summary>An objective's position among the measures. Allocators follow; a yardstick has -1.</summary>
    internal int Position { get; }

    /// <summary>The returns on which risk is measured; null if a block has no answer.</summary>
    internal Outcomes? Excess { get; init; }

    /// <summary>Whether it takes part in the verdicts: it has every block's answer, and keeps to the mandate.</summary>
    internal bool IsRanked => Excess is not null && Breach is null;
}
