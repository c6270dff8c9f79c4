namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Targets at the highest mean, where one portfolio or little more is left.</summary>
public class RangeEndTests
{
    [Theory]
    [InlineData("bounds")]
    [InlineData("groups")]
    [InlineData("leverage")]
    public void VarIsProvenWhereOnePortfolioIsLeft(string limits)
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(3, 8, 150))
        {
            Constraints = limits switch
            {
                "bounds" => new() { MaxWeight = 0.3 },
                "groups" => new()
                {
                    Rules =
                    [
                        LinearRule.Group("A", ["S1", "S2", "S3", "S4"], 0.4, 0.6),
                        LinearRule.Group("B", ["S3", "S4", "S5", "S6"], 0.3, 0.5),
                    ],
                },
                _ => Constraints.AllowShort with { MaxLeverage = 1.6 },
            },
        };

        var points = problem.Frontier(new ValueAtRisk(), 3).Points;

        Assert.Equal((SolveStatus.Feasible, SolveStatus.Optimal), (points[1].Status, points[2].Status));
        Assert.Empty(points[2].Notes);
    }

    [Fact]
    public void VarIsSearchedAmongAssetsTiedAtTheTop()
    {
        double[][] returns = RandomProblem.Returns(new Random(4), 4, 150);
        double[][] tied = [.. returns.Select((column, j) => RandomProblem.WithMean(column, j < 3 ? 0.01 : 0.005))];

        var top = new PortfolioProblem(RandomProblem.Set(tied)).Optimize(new ValueAtRisk(), ReturnTarget.AtLeast(0.01));

        var proven = new PortfolioProblem(RandomProblem.Set(tied[..3])) { Options = new() { Exact = true } }.Optimize(
            new ValueAtRisk()
        );
        Assert.Equal(SolveStatus.Feasible, top.Status);
        Assert.InRange(top.Risk, proven.Risk - 1e-9, 1.02 * proven.Risk);
    }

    [Theory]
    [InlineData("volatility", "es")]
    [InlineData("semideviation", "volatility")]
    [InlineData("entropic", "mad")]
    public void AUsersTargetAtTheTopOfARiskLimitIsAnswered(string limited, string objective)
    {
        foreach (int seed in Expect.Seeds(4))
        {
            var (scenarios, measure) = (RandomProblem.Plain(seed, 6, 80), MeasureCatalog.Parse(limited));
            var middle = new PortfolioProblem(scenarios).Frontier(measure, 3).Points[1];
            var capped = new PortfolioProblem(scenarios)
            {
                Constraints = new() { RiskLimits = [new(measure, middle.Risk)] },
            };

            // The limit is the least risk at that mean, so that portfolio is the only one.
            var top = capped.Optimize(MeasureCatalog.Parse(objective), middle.Target);

            Assert.All(top.Weights, weight => Assert.Equal(middle.Weights[weight.Key], weight.Value, 1e-3));
            Assert.Contains(
                "range is up to",
                Expect
                    .NoSolution(NoSolutionReason.Infeasible, () =>
                        capped.Optimize(MeasureCatalog.Parse(objective), ReturnTarget.AtLeast(1))
                    )
                    .Message
            );
        }
    }

    [Theory]
    [InlineData("fh")]
    [InlineData("aumann-serrano")]
    public void ALimitOnARiskinessHoldsOnWeightedScenarios(string limited)
    {
        foreach (int seed in Expect.Seeds(30))
        {
            var (scenarios, measure) = (
                RandomProblem.Scenarios(new Random(seed), seed % 2 == 0 ? Shape.Decaying : Shape.Weighted),
                MeasureCatalog.Parse(limited)
            );
            if (Expect.OrNone(() => new PortfolioProblem(scenarios).Optimize(measure)) is { Risk: > 0 and var least })
            {
                var capped = new PortfolioProblem(scenarios)
                {
                    Constraints = new() { RiskLimits = [new(measure, 1.1 * least)] },
                };

                var points = capped.Frontier(new MeanAbsoluteDeviation(), 3).Points;

                Assert.Equal(SolveStatus.Optimal, points[0].Status);
                Assert.All(points, point =>
                    Assert.InRange(capped.RiskOf(measure, point.Weights), least * (1 - 1e-6), (1.1 * least) + 1e-9)
                );
            }
        }
    }
}
