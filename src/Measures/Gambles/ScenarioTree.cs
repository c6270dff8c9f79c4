namespace PortfolioOpt.Measures.Gambles;

/// <summary>
/// A gamble whose outcome is revealed in steps. Any measure can be taken at each node, given what is known there.
/// Immutable.
/// </summary>
public sealed class ScenarioTree
{
    private const int Deepest = 1000;

    // Depth first, so that the nodes under each one follow it.
    private readonly List<PlacedNode> placed = [];

    /// <summary>Creates the tree from its nodes, in any order.</summary>
    /// <exception cref="InputException">
    /// The nodes do not form one tree of at most 1,000 levels, a leaf has no payoff, or probabilities are not valid.
    /// </exception>
    public ScenarioTree(params IEnumerable<TreeNode> nodes)
    {
        TreeNode[] all = [.. nodes];
        TreeValidation.CheckNames(all);
        TreeNode root = TreeValidation.RootOf(all);
        ILookup<string?, TreeNode> childrenOf = all.ToLookup(node => node.Parent, StringComparer.Ordinal);
        var pending = new Stack<(TreeNode Node, double Probability, PlacedNode? Parent)>([(root, 1, null)]);
        while (pending.Count > 0)
        {
            (TreeNode node, double probability, PlacedNode? parent) = pending.Pop();
            TreeNode[] children = [.. childrenOf[node.Name]];
            placed.Add(Place(node, probability, parent, isLeaf: children.Length == 0));
            double[] probabilities = TreeValidation.ProbabilitiesOf(node, children);
            for (int i = children.Length - 1; i >= 0; i--)
            {
                pending.Push((children[i], probabilities[i], placed[^1]));
            }
        }

        if (all.ExceptBy(placed.Select(node => node.Name), node => node.Name).FirstOrDefault() is { } stray)
        {
            throw stray.Refusal(
                $"cannot be reached from the root '{root.Name}', because its parents form a loop. Correct them."
            );
        }
    }

    /// <summary>The total payoff of each path, as seen from the root.</summary>
    public Outcomes Outcomes => GambleAt(0).Outcomes;

    /// <summary>
    /// The gamble at the root and at every other node that has children, each before the nodes under it. At a leaf
    /// nothing is uncertain.
    /// </summary>
    public IEnumerable<ConditionalGamble> ConditionalGambles() =>
        Enumerable.Range(0, placed.Count).Where(i => i == 0 || !placed[i].IsLeaf).Select(GambleAt);

    private static PlacedNode Place(TreeNode node, double probability, PlacedNode? parent, bool isLeaf)
    {
        int depth = parent is null ? 0 : parent.Depth + 1;
        double total = (parent?.TotalPayoff ?? 0) + TreeValidation.PayoffOf(node, isLeaf);
        if (depth > Deepest)
        {
            throw node.Refusal($"is more than {Deepest} steps from the root, which is the limit. Merge some steps.");
        }

        if (!double.IsFinite(total))
        {
            throw node.Refusal("has a payoff that is not a finite number. Correct it.");
        }

        double chance = (parent?.ChanceFromRoot ?? 1) * probability;
        return new PlacedNode(node.Name, depth, Math.Log(probability), chance, total, isLeaf);
    }

    private ConditionalGamble GambleAt(int index)
    {
        PlacedNode top = placed[index];
        List<double> totals = top.IsLeaf ? [top.TotalPayoff] : [];
        List<double> logProbabilities = top.IsLeaf ? [0] : [];

        // For each node from the top down to the current one, the logarithm of its probability given the top.
        List<double> path = [0];
        for (int i = index + 1; i < placed.Count && placed[i].Depth > top.Depth; i++)
        {
            PlacedNode node = placed[i];
            int levelsBelow = node.Depth - top.Depth;
            path.RemoveRange(levelsBelow, path.Count - levelsBelow);
            path.Add(path[^1] + node.LogProbabilityGivenParent);
            if (node.IsLeaf)
            {
                totals.Add(node.TotalPayoff);
                logProbabilities.Add(path[^1]);
            }
        }

        Outcomes outcomes = Outcomes.FromLogProbabilities([.. totals], [.. logProbabilities]);
        return new ConditionalGamble(top.Name, top.Depth, top.ChanceFromRoot, outcomes);
    }

    // A node with what follows from the path that leads to it.
    private sealed record PlacedNode(
        string Name,
        int Depth,
        double LogProbabilityGivenParent,
        double ChanceFromRoot,
        double TotalPayoff,
        bool IsLeaf
    );
}
