namespace PortfolioOpt.Measures.Axioms;

/// <summary>What a search for a violation of one axiom found. Finding none proves nothing.</summary>
/// <param name="Axiom">The axiom.</param>
/// <param name="Trials">The number of cases tried to which the axiom applied and that the measure could evaluate. It is 0 for convex level sets if the measure depends on the order or the number of the scenarios.</param>
/// <param name="Counterexample">A violation, made as small as the search could; null if none was found.</param>
public sealed record AxiomResult(Axiom Axiom, int Trials, Counterexample? Counterexample);
