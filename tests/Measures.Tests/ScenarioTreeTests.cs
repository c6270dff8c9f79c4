using PortfolioOpt.Measures.Gambles;

namespace PortfolioOpt.Measures.Tests;

public class ScenarioTreeTests
{
    private static ScenarioTree TwoSteps(double upGain, double upLoss, double downGain, double downLoss) =>
        new(
            new("today"),
            new("up", "today"),
            new("down", "today"),
            new("uu", "up", Payoff: upGain),
            new("ud", "up", Payoff: upLoss),
            new("du", "down", Payoff: downGain),
            new("dd", "down", Payoff: downLoss)
        );

    private static double[] Riskiness(ScenarioTree tree) =>
        [.. tree.ConditionalGambles().Select(node => Math.Round(node.Outcomes.Risk("fh"), 6))];

    [Fact]
    public void RiskinessIsNotTimeConsistent()
    {
        // A fair coin has R = gain · loss / (gain - loss), so {600, -100} and {120, -60} both have 120.
        double[] first = Riskiness(TwoSteps(600, -100, 1000, -200));
        double[] second = Riskiness(TwoSteps(120, -60, 1000, -200));

        Assert.Equal([219.426258, 120, 250], first);
        Assert.Equal(first[1..], second[1..]);
        Assert.True(second[0] > first[0] + 10);
    }

    [Fact]
    public void PayoffsAddUpAndProbabilitiesMultiplyAlongAPath()
    {
        var tree = new ScenarioTree(
            new("b1", "b", 0.25, -8),
            new("root"),
            new("a", "root", 0.2, 5),
            new("b", "root", 0.8, 1),
            new("b2", "b", 0.75, 3),
            new("never", "root", 0),
            new("n1", "never", Payoff: -1000),
            new("n2", "never", Payoff: 2000)
        );
        var nodes = tree.ConditionalGambles().ToArray();

        Assert.Equal(
            [("root", 0, 1), ("b", 1, 0.8), ("never", 1, 0)],
            nodes.Select(node => (node.Node, node.Depth, node.Probability))
        );
        Assert.Equal((0.2 * 5) + (0.2 * -7) + (0.6 * 4), tree.Outcomes.Mean, 1e-14);
        Assert.Equal(7, tree.Outcomes.WorstLoss);
        Assert.Equal((0.25 * -7) + (0.75 * 4), nodes[1].Outcomes.Mean, 1e-14);
        Assert.Equal(2000, nodes[2].Outcomes.Risk("fh"), 1e-9);
    }

    [Fact]
    public void WhatIsNotATreeIsRefusedByName()
    {
        static void Refused(string words, params TreeNode[] nodes) =>
            Assert.Contains(words, Assert.Throws<InputException>(() => new ScenarioTree(nodes)).Message);
        TreeNode root = new("root");
        TreeNode leaf = new("a", "root", Payoff: 1);

        Refused("no nodes");
        Refused("'a' has no name of its own", root, leaf, leaf);
        Refused("Did you mean 'root'", root, leaf with { Parent = "rot" });
        Refused("neither has 'root'", root, leaf with { Parent = null });
        Refused("no root", root with { Parent = "a" }, leaf);
        Refused("loop", root, leaf, new("b", "c"), new("c", "b"));
        Refused("line 3: node 'a' is a leaf", root, leaf with { Payoff = null, Source = "line 3" });
        Refused("not a finite number", root, leaf with { Payoff = double.NaN });
        Refused("sum to 0.9", root, leaf with { Probability = 0.9 });
        Refused("'a' has no probability", root, leaf, new("b", "root", 0.5, 1));
        Refused(
            "1000 steps",
            [.. Enumerable.Range(0, 1002).Select(i => new TreeNode($"n{i}", i == 0 ? null : $"n{i - 1}", Payoff: 0))]
        );
    }
}
