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
        double[][] columns = RandomProblem.ReturnsWithMeans(4, 4, 150, j => j < 3 ? 0.01 : 0.005);
        var problem = new PortfolioProblem(RandomProblem.Set(columns));
        var tiedAlone = new PortfolioProblem(RandomProblem.Set(columns[..3])) { Options = new() { Exact = true } };

        var top = problem.Optimize(new ValueAtRisk(), ReturnTarget.AtLeast(0.01));

        double least = tiedAlone.Optimize(new ValueAtRisk()).Risk;
        Assert.Equal(SolveStatus.Feasible, top.Status);
        Assert.InRange(top.Risk, least - 1e-9, 1.02 * least);
    }

    [Theory]
    [InlineData("volatility", "es")]
    [InlineData("semideviation", "volatility")]
    [InlineData("entropic", "mad")]
    public void AUsersTargetAtTheTopOfARiskLimitIsAnswered(string limited, string objective)
    {
        foreach (int seed in Expect.Seeds(4))
        {
            var scenarios = RandomProblem.Plain(seed, 6, 80);
            var measure = MeasureCatalog.Parse(limited);
            var middle = new PortfolioProblem(scenarios).Frontier(measure, 3).Points[1];
            var capped = new PortfolioProblem(scenarios)
            {
                Constraints = new() { RiskLimits = [new(measure, middle.Risk)] },
            };

            // The limit is the least risk at that mean, so that portfolio is the only one.
            var top = capped.Optimize(MeasureCatalog.Parse(objective), middle.Target);

            Assert.All(top.Weights, weight => Assert.Equal(middle.Weights[weight.Key], weight.Value, 1e-3));
            Expect.NoSolution(NoSolutionReason.Infeasible, "range is up to", () =>
                capped.Optimize(MeasureCatalog.Parse(objective), ReturnTarget.AtLeast(1))
            );
        }
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [InlineData("fh")]
    [InlineData("aumann-serrano")]
    public void ALimitOnARiskinessHoldsOnWeightedScenarios(string limited)
    {
        var measure = MeasureCatalog.Parse(limited);
        var tally = new SolveTally();
        int tested = 0;
        foreach (int seed in Expect.Seeds(30))
        {
            var scenarios = RandomProblem.Scenarios(new Random(seed), seed % 2 == 0 ? Shape.Decaying : Shape.Weighted);

            // A riskiness that is infinite or 0 gives no level for a limit.
            if (tally.LeastRisk(new PortfolioProblem(scenarios), measure) is not { Risk: > 0 } least)
            {
                continue;
            }

            double cap = 1.1 * least.Risk;
            var capped = new PortfolioProblem(scenarios) { Constraints = new() { RiskLimits = [new(measure, cap)] } };

            var points = capped.Frontier(new MeanAbsoluteDeviation(), 3).Points;

            Assert.Equal(SolveStatus.Optimal, points[0].Status);
            var risks = points.Select(point => capped.RiskOf(measure, point.Weights));
            Assert.All(risks, risk => Assert.InRange(risk, least.Risk * (1 - 1e-6), cap + 1e-9));
            tested++;
        }

        Assert.InRange(tested, 25, 30);
    }
}
