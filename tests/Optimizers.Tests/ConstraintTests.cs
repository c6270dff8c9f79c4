namespace PortfolioOpt.Optimizers.Tests;

public class ConstraintTests
{
    public static TheoryData<int> Sizes => [3, 7, 10, 49];

    private static PortfolioProblem Problem(int assets, Constraints constraints) =>
        new(RandomProblem.Plain(assets, assets, 120)) { Constraints = constraints };

    private static IReadOnlyList<string> Conflict(int assets, Constraints constraints) =>
        Expect
            .NoSolution(NoSolutionReason.Infeasible, () => Problem(assets, constraints).Optimize(new Volatility()))
            .Conflict;

    [Theory]
    [MemberData(nameof(Sizes))]
    public void CapsThatSumToOneLeaveEqualWeights(int assets)
    {
        foreach (var objective in Catalogue.Main)
        {
            var point = Assert.Single(Problem(assets, new() { MaxWeight = 1.0 / assets }).Frontier(objective).Points);

            Assert.All(point.Weights, weight => Assert.Equal(1.0 / assets, weight.Value, 1e-12));
            Expect.Proven(point);
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void AFixedWeightHoldsAndARedundantRuleChangesNothing(int assets)
    {
        var fixedWeight = LinearRule.Bound("S2", 0.25, 0.25);
        var everything = LinearRule.Group("All", RandomProblem.Names(assets), 1, 1);
        var loose = LinearRule.Group("Loose", ["S1", "S3"], max: 0.75);
        var plain = Problem(assets, new() { Rules = [fixedWeight] });
        var redundant = Problem(assets, new() { Rules = [everything, fixedWeight, fixedWeight, everything, loose] });

        foreach (var objective in Catalogue.MainConvex)
        {
            Expect.SameRisks(plain.Frontier(objective, 5), redundant.Frontier(objective, 5), 1e-6);
        }

        Assert.All(Catalogue.Main, objective => Assert.Equal(0.25, redundant.Optimize(objective).Weights["S2"]));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void CapsThatSumBelowOneAreNamedAlone(int assets)
    {
        var limits = new Constraints { MaxWeight = 0.999 / assets, Rules = [LinearRule.Bound("S1", max: 0.9)] };

        Assert.StartsWith("max-weight", Assert.Single(Conflict(assets, limits)));
    }

    [Fact]
    public void TheSmallestConflictIsFoundInAnyOrder()
    {
        // The first three rules clash too, and none of those can be dropped; but the last two are fewer.
        LinearRule[] rules =
        [
            LinearRule.Bound("S1", min: 0.2),
            LinearRule.Bound("S2", min: 0.2),
            LinearRule.Group("Pair", ["S1", "S2"], max: 0.3),
            LinearRule.Group("Banks", ["S3", "S4"], min: 0.3),
            LinearRule.Group("Banks", ["S4", "S3"], max: 0.2),
        ];
        foreach (int seed in Expect.Seeds(20))
        {
            new Random(seed).Shuffle(rules);

            Assert.Equal(
                ["Banks <= 0.2", "Banks >= 0.3"],
                Conflict(6, new() { Rules = rules }).Order(StringComparer.Ordinal)
            );
        }
    }

    [Fact]
    public void AConflictIncludesTheBoundsThatItNeeds()
    {
        var first = LinearRule.Group("A", ["S1", "S2"], min: 0.6);
        var second = LinearRule.Group("B", ["S3", "S4"], min: 0.6);

        var conflict = Conflict(6, new() { Rules = [first, second] });

        Assert.Equal(["min-weight 0 on each of 6 assets", "A >= 0.6", "B >= 0.6"], conflict);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void TheHighestMeanIsReachedAndMoreIsRefusedWithTheRange(int assets)
    {
        var problem = Problem(assets, Constraints.LongOnly);
        var best = problem.Means.MaxBy(mean => mean.Value);

        foreach (var objective in Catalogue.Main)
        {
            Assert.Equal(1, problem.Optimize(objective, ReturnTarget.AtLeast(best.Value)).Weights[best.Key], 1e-9);
            var failure = Expect.NoSolution(NoSolutionReason.Infeasible, () =>
                problem.Optimize(objective, ReturnTarget.AtLeast(best.Value * 1.000001))
            );
            Assert.Contains(FormattableString.Invariant($"to {best.Value:G12}"), failure.Message);
        }
    }

    [Fact]
    public void AnUnknownAssetIsAnErrorThatSuggestsTheNearest()
    {
        var misspelt = new Constraints { Rules = [LinearRule.Bound("SS3", max: 0.1)] };

        Expect.Refused("Did you mean 'S3'", () => Problem(5, misspelt).Optimize(new Volatility()));
    }
}
