namespace PortfolioOpt.Measures.Axioms;

/// <summary>What one case says about an axiom.</summary>
/// <param name="Applies">Whether the case tested the axiom at all.</param>
/// <param name="Violation">How it broke the axiom, if it did.</param>
/// <param name="IsEdgeCase">
/// Whether a risk in it is at an end of the measure's range, such as infinite, so that it teaches little.
/// </param>
internal readonly record struct TrialResult(bool Applies, Counterexample? Violation, bool IsEdgeCase = false);
