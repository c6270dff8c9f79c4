namespace PortfolioOpt.Measures.Axioms;

/// <summary>What one case says about an axiom.</summary>
/// <param name="Applies">Whether the case tested the axiom at all.</param>
/// <param name="Violation">How it broke the axiom, if it did.</param>
internal readonly record struct Verdict(bool Applies, Counterexample? Violation)
{
    public bool IsFinite => Violation?.Positions.All(position => double.IsFinite(position.Risk)) ?? true;
}
