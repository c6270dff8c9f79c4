namespace PortfolioOpt.Measures.Gambles;

/// <summary>A gamble as it looks from one node of a tree.</summary>
/// <param name="Node">The name of the node.</param>
/// <param name="Depth">The number of steps from the root.</param>
/// <param name="Probability">The chance of reaching the node from the root.</param>
/// <param name="Outcomes">The total payoff of each path through the node, with its probability given that the node is reached.</param>
public sealed record ConditionalGamble(string Node, int Depth, double Probability, Outcomes Outcomes);
