namespace PortfolioOpt.Measures.Axioms;

/// <summary>One position of a counterexample.</summary>
/// <param name="Name">Its name in the statement, such as <c>X + Y</c>.</param>
/// <param name="Outcomes">Its outcomes, by scenario.</param>
/// <param name="Risk">The measure's value for those outcomes.</param>
public sealed record Exhibit(string Name, Outcomes Outcomes, double Risk);
