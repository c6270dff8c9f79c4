namespace PortfolioOpt.Analysis;

/// <summary>What one of <see cref="ComparisonOptions.Allocators"/> made of a comparison's problem. Immutable.</summary>
public sealed class ComparedAllocator
{
    internal ComparedAllocator(IAllocator allocator) => Allocator = allocator;

    /// <summary>The allocator.</summary>
    public IAllocator Allocator { get; }

    /// <summary>
    /// Its portfolio under each of <see cref="Comparison.Measures"/>; null where it has no answer.
    /// <see cref="RegretTable.RegretsOf"/> sets it against the objectives' best.
    /// </summary>
    public PortfolioProfile? Profile { get; internal init; }

    /// <summary>The name of a limit of the mandate that its weights break; null if they break none.</summary>
    public string? Breach { get; internal init; }

    /// <summary>Why it has no answer; null where it has one.</summary>
    public NoSolutionException? Failure { get; internal init; }
}
