namespace PortfolioOpt.Measures.Axioms;

/// <summary>A property that a risk measure ρ may have. The first four make it coherent.</summary>
public enum Axiom
{
    /// <summary>If Y is at least X in every scenario, then ρ(Y) ≤ ρ(X).</summary>
    Monotonicity,

    /// <summary>ρ(X + c) = ρ(X) - c for a sure amount c.</summary>
    TranslationInvariance,

    /// <summary>ρ(kX) = k ρ(X) for k above 0.</summary>
    PositiveHomogeneity,

    /// <summary>ρ(X + Y) ≤ ρ(X) + ρ(Y).</summary>
    Subadditivity,

    /// <summary>If X never gains and can lose, then ρ(X) is above 0.</summary>
    Relevance,

    /// <summary>ρ(X + Y) = ρ(X) + ρ(Y) where X and Y rank the scenarios alike.</summary>
    ComonotonicAdditivity,

    /// <summary>
    /// If ρ(X) = ρ(Y), then a coin toss between X and Y has that risk too. No measure without this is elicitable.
    /// </summary>
    ConvexLevelSets,
}
