namespace PortfolioOpt.Measures.Axioms;

/// <summary>Positions that break an axiom.</summary>
/// <param name="Statement">The violation in one sentence, with its figures.</param>
/// <param name="Positions">The positions that the sentence names.</param>
public sealed record Counterexample(string Statement, IReadOnlyList<Exhibit> Positions);
