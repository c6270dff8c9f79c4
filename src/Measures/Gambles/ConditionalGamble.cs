namespace PortfolioOpt.Measures.Gambles;

/// <summary>A gamble as it looks from one node of a tree.</summary>
public sealed record ConditionalGamble
{
    internal ConditionalGamble(string node, int depth, double probability, Outcomes outcomes)
    {
        Node = node;
        Depth = depth;
        Probability = probability;
        Outcomes = outcomes;
    }

    /// <summary>The name of the node.</summary>
    public string Node { get; }

    /// <summary>The number of steps from the root.</summary>
    public int Depth { get; }

    /// <summary>The chance of reaching the node from the root.</summary>
    public double Probability { get; }

    /// <summary>
    /// The total payoff of each path through the node, with its probability given that the node is reached.
    /// </summary>
    public Outcomes Outcomes { get; }
}
