using static System.FormattableString;

namespace PortfolioOpt.Measures.Gambles;

/// <summary>Checks the nodes of a <see cref="ScenarioTree"/>, and refuses a faulty one by its name.</summary>
internal static class TreeValidation
{
    /// <summary>Refuses blank and repeated names, and parents that are not nodes.</summary>
    public static void CheckNames(TreeNode[] nodes)
    {
        HashSet<string> names = [];
        foreach (TreeNode node in nodes)
        {
            if (string.IsNullOrWhiteSpace(node.Name) || !names.Add(node.Name))
            {
                throw node.Refusal("has no name of its own. Give every node a different name.");
            }
        }

        foreach (TreeNode node in nodes)
        {
            if (node.Parent is { } parent && !names.Contains(parent))
            {
                string nearest = Spelling.Nearest(parent, names.Where(name => name != node.Name));
                throw node.Refusal(
                    $"has the parent '{parent}', which is not a node. Did you mean '{nearest}'? "
                        + "The root needs an entry too, with no parent."
                );
            }
        }
    }

    /// <summary>The one node without a parent.</summary>
    public static TreeNode RootOf(TreeNode[] nodes)
    {
        if (nodes.Length == 0)
        {
            throw new InputException("The tree has no nodes. Give at least a root.");
        }

        TreeNode first = nodes[0];
        return Array.FindAll(nodes, node => node.Parent is null) switch
        {
            [{ Probability: null or 1 } root] => root,
            [var root] => throw root.Refusal("is the root, so its probability is 1. Leave it out."),
            [var root, var other, ..] => throw other.Refusal(
                $"has no parent, and neither has '{root.Name}'. Give a parent to every node but the root."
            ),
            _ => throw first.Refusal(
                "has a parent, as every node does, so the tree has no root. Leave out the root's parent."
            ),
        };
    }

    /// <summary>The node's own payoff, which only a leaf must state.</summary>
    public static double PayoffOf(TreeNode node, bool isLeaf) =>
        isLeaf && node.Payoff is null
            ? throw node.Refusal("is a leaf and has no payoff. Give it one, or add its children.")
            : node.Payoff ?? 0;

    /// <summary>The probability of each child given its parent. They sum to 1.</summary>
    public static double[] ProbabilitiesOf(TreeNode parent, TreeNode[] children)
    {
        if (Array.TrueForAll(children, child => child.Probability is null))
        {
            return Array.ConvertAll(children, _ => 1.0 / children.Length);
        }

        double[] given = Array.ConvertAll(children, child => StatedProbability(child, parent));
        double sum = given.Sum();
        return Math.Abs(sum - 1) <= Probability.SumTolerance
            ? Array.ConvertAll(given, probability => probability / sum)
            : throw parent.Refusal(
                Invariant($"has children whose probabilities sum to {sum:G12}, not 1. ")
                    + Invariant($"Give the probability of each given that '{parent.Name}' is reached.")
            );
    }

    private static double StatedProbability(TreeNode child, TreeNode parent) =>
        child.Probability switch
        {
            null => throw child.Refusal(
                $"has no probability, but other children of '{parent.Name}' do. Give one to all of them or to none."
            ),
            >= 0 and <= 1 => child.Probability.Value,
            _ => throw child.Refusal(Invariant($"has the probability {child.Probability}. Give a number from 0 to 1.")),
        };
}
