using static System.FormattableString;

namespace PortfolioOpt.Measures.Gambles;

/// <summary>
/// A gamble whose outcome is revealed in steps. Any measure can be taken at each node, given what is known there.
/// Immutable.
/// </summary>
public sealed class ScenarioTree
{
    private const int Deepest = 1000;

    // Depth first, so that the nodes under each one follow it.
    private readonly List<Step> steps = [];

    /// <summary>Creates the tree from its nodes, in any order.</summary>
    /// <exception cref="InputException">
    /// The nodes do not form one tree of at most 1,000 levels, a leaf has no payoff, or probabilities are not valid.
    /// </exception>
    public ScenarioTree(params IEnumerable<TreeNode> nodes)
    {
        TreeNode[] all = [.. nodes];
        TreeNode root = FindRoot(all);
        ILookup<string?, TreeNode> children = all.ToLookup(node => node.Parent, StringComparer.Ordinal);
        var pending = new Stack<(TreeNode Node, int Depth, double Probability, Step? Parent)>([(root, 0, 1, null)]);
        while (pending.TryPop(out var next))
        {
            TreeNode[] branches = [.. children[next.Node.Name]];
            double total =
                (next.Parent?.Total ?? 0)
                + (
                    next.Node.Payoff
                    ?? (
                        branches.Length > 0
                            ? 0
                            : throw next.Node.Refusal("is a leaf and has no payoff. Give it one, or add its children.")
                    )
                );
            if (!double.IsFinite(total) || next.Depth > Deepest)
            {
                throw next.Node.Refusal(
                    next.Depth > Deepest
                        ? $"is more than {Deepest} steps from the root, which is the limit. Merge some steps."
                        : "has a payoff that is not a finite number. Correct it."
                );
            }

            steps.Add(
                new Step(
                    next.Node.Name,
                    next.Depth,
                    Math.Log(next.Probability),
                    (next.Parent?.Chance ?? 1) * next.Probability,
                    total,
                    branches.Length == 0
                )
            );
            double[] probabilities = ProbabilitiesOf(next.Node, branches);
            for (int i = branches.Length - 1; i >= 0; i--)
            {
                pending.Push((branches[i], next.Depth + 1, probabilities[i], steps[^1]));
            }
        }

        if (all.ExceptBy(steps.Select(step => step.Name), node => node.Name).FirstOrDefault() is { } stray)
        {
            throw stray.Refusal(
                $"cannot be reached from the root '{root.Name}', because its parents form a loop. Correct them."
            );
        }
    }

    /// <summary>The total payoff of each path, as seen from the root.</summary>
    public Outcomes Outcomes => From(0).Outcomes;

    /// <summary>
    /// The gamble at the root and at every other node that has children, each before the nodes under it. At a leaf
    /// nothing is uncertain.
    /// </summary>
    public IEnumerable<ConditionalGamble> ConditionalGambles() =>
        Enumerable.Range(0, steps.Count).Where(i => i == 0 || !steps[i].IsLeaf).Select(From);

    private static TreeNode FindRoot(TreeNode[] nodes)
    {
        HashSet<string> names = [];
        if (Array.Find(nodes, node => string.IsNullOrWhiteSpace(node.Name) || !names.Add(node.Name)) is { } unnamed)
        {
            throw unnamed.Refusal("has no name of its own. Give every node a different name.");
        }

        if (
            Array.Find(nodes, node => node.Parent is not null && !names.Contains(node.Parent)) is
            { Parent: { } parent } orphan
        )
        {
            throw orphan.Refusal(
                $"has the parent '{parent}', which is not a node. "
                    + $"Did you mean '{Spelling.Nearest(parent, names.Where(name => name != orphan.Name))}'? "
                    + "The root needs an entry too, with no parent."
            );
        }

        return Array.FindAll(nodes, node => node.Parent is null) switch
        {
            [{ Probability: null or 1 } root] => root,
            [var root] => throw root.Refusal("is the root, so its probability is 1. Leave it out."),
            [var root, var other, ..] => throw other.Refusal(
                $"has no parent, and neither has '{root.Name}'. Give a parent to every node but the root."
            ),
            _ => throw (
                nodes
                    .FirstOrDefault()
                    ?.Refusal("has a parent, as every node does, so the tree has no root. Leave out the root's parent.")
                ?? new InputException("The tree has no nodes. Give at least a root.")
            ),
        };
    }

    private static double[] ProbabilitiesOf(TreeNode parent, TreeNode[] branches)
    {
        if (Array.TrueForAll(branches, branch => branch.Probability is null))
        {
            return Array.ConvertAll(branches, _ => 1.0 / branches.Length);
        }

        double[] given = Array.ConvertAll(branches, branch => branch.Probability switch
            {
                null => throw branch.Refusal(
                    $"has no probability, but other children of '{parent.Name}' do. Give one to all of them or to none."
                ),
                >= 0 and <= 1 => branch.Probability.Value,
                _ => throw branch.Refusal(
                    Invariant($"has the probability {branch.Probability}. Give a number from 0 to 1.")
                ),
            });
        double sum = given.Sum();
        return Math.Abs(sum - 1) <= Probability.SumTolerance
            ? Array.ConvertAll(given, probability => probability / sum)
            : throw parent.Refusal(
                Invariant($"has children whose probabilities sum to {sum:G12}, not 1. ")
                    + Invariant($"Give the probability of each given that '{parent.Name}' is reached.")
            );
    }

    private ConditionalGamble From(int index)
    {
        Step top = steps[index];
        List<double> totals = top.IsLeaf ? [top.Total] : [];
        List<double> logs = top.IsLeaf ? [0] : [];
        List<double> path = [0];
        for (int i = index + 1; i < steps.Count && steps[i].Depth > top.Depth; i++)
        {
            int below = steps[i].Depth - top.Depth;
            path.RemoveRange(below, path.Count - below);
            path.Add(path[^1] + steps[i].LogProbability);
            if (steps[i].IsLeaf)
            {
                totals.Add(steps[i].Total);
                logs.Add(path[^1]);
            }
        }

        return new ConditionalGamble(
            top.Name,
            top.Depth,
            top.Chance,
            Outcomes.FromLogProbabilities([.. totals], [.. logs])
        );
    }

    // LogProbability is given the parent; Chance and Total run from the root.
    private sealed record Step(string Name, int Depth, double LogProbability, double Chance, double Total, bool IsLeaf);
}
