namespace PortfolioOpt.Measures.Gambles;

/// <summary>One node of a <see cref="ScenarioTree"/>.</summary>
/// <param name="Name">A name that no other node has.</param>
/// <param name="Parent">The name of the node before it; null for the root.</param>
/// <param name="Probability">
/// The chance of this node, given its parent. Null for all of a node's children makes them equally likely.
/// </param>
/// <param name="Payoff">The profit on reaching the node. Every leaf needs one; payoffs along a path add up.</param>
public sealed record TreeNode(string Name, string? Parent = null, double? Probability = null, double? Payoff = null)
{
    /// <summary>Where the node came from, for errors, such as <c>tree.csv, line 3</c>.</summary>
    public string? Source { get; init; }

    internal InputException Refusal(string problem) =>
        new($"{Source}{(Source is null ? "Node" : ": node")} '{Name}' {problem}");
}
