using PortfolioOpt.Data;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

public class HoldingsTests
{
    private static readonly SolveOptions Exact = new() { Exact = true, TimeLimit = TimeSpan.FromMinutes(10) };

    // Every way to hold each asset long, short or not at all, each solved without limits on holdings.
    private static double Enumerate(PortfolioProblem problem, RiskMeasure objective, ReturnTarget? target)
    {
        var limits = problem.Constraints;
        LinearRule Held(string asset, int sign) =>
            sign switch
            {
                0 => LinearRule.Bound(asset, 0, 0),
                1 => LinearRule.Bound(asset, min: limits.MinHolding),
                _ => LinearRule.Bound(asset, max: -limits.MinHolding),
            };
        double LeastRisk(int[] choice)
        {
            LinearRule[] rules = [.. limits.Rules, .. problem.Assets.Zip(choice, Held)];
            var convex = problem.With(limits with { MaxAssets = null, MinHolding = 0, Rules = rules });
            try
            {
                return convex.Optimize(objective, target).Risk;
            }
            catch (NoSolutionException failure) when (failure.Reason != NoSolutionReason.Unbounded)
            {
                return double.PositiveInfinity;
            }
        }

        int[] signs = limits.MinWeight < 0 ? [0, 1, -1] : [0, 1];
        IEnumerable<int[]> choices = [Array.Empty<int>()];
        for (int j = 0; j < problem.Assets.Count; j++)
        {
            choices = choices.SelectMany(start => signs.Select(sign => start.Append(sign).ToArray()));
        }

        int mostHeld = limits.MaxAssets ?? int.MaxValue;
        return choices.Where(choice => choice.Count(sign => sign != 0) <= mostHeld).Min(LeastRisk);
    }

    private static Constraints Limits(int seed) =>
        (seed % 5) switch
        {
            0 => new() { MaxAssets = 2 },
            1 => new() { MinHolding = 0.22 },
            2 => new()
            {
                MaxAssets = 3,
                MinHolding = 0.2,
                MaxWeight = 0.45,
            },
            3 => new()
            {
                MaxAssets = 3,
                MinHolding = 0.15,
                MinWeight = -0.4,
                MaxLeverage = 1.5,
            },
            _ => new()
            {
                MaxAssets = 3,
                MaxTurnover = 1.5,
                Rules = [LinearRule.Bound("S2", min: 0.05)],
            },
        };

    [Theory]
    [Trait("Runs", "Slow")]
    [InlineData("volatility")]
    [InlineData("es:0.1")]
    [InlineData("fh")]
    [InlineData("semideviation")]
    [InlineData("max-drawdown")]
    public void TheProofMeetsEnumeration(string name)
    {
        var objective = MeasureCatalog.Parse(name);
        foreach (int seed in Expect.Seeds(10))
        {
            var problem = new PortfolioProblem(RandomProblem.Plain(seed, 6, 60))
            {
                Constraints = Limits(seed),
                Options = Exact,
                Current = new AssetVector(["S1", "S3"], [0.5, 0.5]),
            };

            foreach (var point in Expect.Some(problem.Frontier(objective, 3).Points))
            {
                Close.To(Enumerate(problem, objective, point.Target), point.Risk, 1e-6, context: $"seed {seed}");
                Assert.Equal(SolveStatus.Optimal, point.Status);
            }
        }
    }

    [Theory]
    [InlineData("es:0.1")]
    [InlineData("mad")]
    [InlineData("expectile")]
    [InlineData("cdar")]
    public void TheMixedIntegerProgramAloneMeetsEnumeration(string name)
    {
        var objective = MeasureCatalog.Parse(name);
        var form = ObjectiveCatalog.Find(objective).LinearForm;
        foreach (int seed in Expect.Seeds(5))
        {
            var problem = new PortfolioProblem(RandomProblem.Plain(seed, 5, 40))
            {
                Constraints = Limits(seed),
                Current = new AssetVector(["S1"], [1]),
            };

            var result = HoldingsMilp.Solve(problem.Resolved, form, null, null, Exact.TimeLimit, default);

            Close.To(Enumerate(problem, objective, null), result.Bound, 1e-6, context: $"seed {seed}");
        }
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [InlineData("volatility", Engine.BranchAndBound)]
    [InlineData("es:0.1", Engine.Milp)]
    public void ASearchThatIsNotProvenSaysSoAndAProofBracketsIt(string name, Engine prover)
    {
        // Independent assets that are all alike leave the bounds little to tell apart.
        var random = new Random(1);
        double[] Asset() => [.. Enumerable.Range(0, 100).Select(_ => 0.1 * (random.NextDouble() - 0.45))];
        var scenarios = RandomProblem.Set([.. Enumerable.Range(0, 24).Select(_ => Asset())]);
        var limits = new Constraints { MaxAssets = 6, MinHolding = 0.05 };
        var objective = MeasureCatalog.Parse(name);

        var searched = new PortfolioProblem(scenarios) { Constraints = limits }.Optimize(objective);
        var proven = new PortfolioProblem(scenarios) { Constraints = limits, Options = Exact }.Optimize(objective);

        Assert.Equal(SolveStatus.Feasible, searched.Status);
        Assert.Equal((SolveStatus.Optimal, prover), (proven.Status, proven.Engine));
        Assert.InRange(proven.Risk, searched.LowerBound, searched.Risk + 1e-12);
        Assert.Contains(searched.Notes, note => note.Contains("not proven", StringComparison.Ordinal));
    }

    [Fact]
    public void TenOfTheOrLibraryStocksAreHeldAtOnePercentOrMore()
    {
        var problem = new PortfolioProblem(
            AssetVectorFile.Read(RealData.Path("orlib-ftse-means.csv")),
            CovarianceFile.Read(RealData.Path("orlib-ftse-covariance.csv"))
        )
        {
            Constraints = new() { MaxAssets = 10, MinHolding = 0.01 },
        };

        var points = Expect.Some(problem.Frontier(new Volatility(), 6).Points);

        Assert.All(points, point => Assert.InRange(point.Weights.Count(weight => weight.Value != 0), 1, 10));
        Assert.All(points, point =>
            Assert.DoesNotContain(point.Weights, weight => weight.Value is > 0 and < 0.01 - 1e-12)
        );
        Assert.All(points, point => Assert.InRange(point.Risk / point.LowerBound, 1, 1.05));
        Assert.Equal(points.Select(point => point.Risk).Order(), points.Select(point => point.Risk));
    }

    [Fact]
    public void LimitsOnHoldingsThatCannotHoldAreNamed()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 8, 60))
        {
            Constraints = new()
            {
                MaxAssets = 3,
                MaxWeight = 0.3,
                Rules = [LinearRule.Bound("S1", max: 0.2)],
            },
        };

        Assert.Equal(
            ["max-weight 0.3 on each of 8 assets", "max-assets 3"],
            Expect.NoSolution(NoSolutionReason.Infeasible, () => problem.Optimize(new Volatility())).Conflict
        );
    }

    [Fact]
    public void ATargetThatOnlyTheHoldingsRuleOutGetsTheirRange()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 6, 60))
        {
            Constraints = new() { MaxWeight = 0.9, MinHolding = 0.3 },
        };
        double[] best = [.. problem.Means.Values.ToArray().OrderDescending()];

        var failure = Expect.NoSolution(NoSolutionReason.Infeasible, () =>
            problem.Optimize(new Volatility(), ReturnTarget.AtLeast((0.8 * best[0]) + (0.2 * best[1])))
        );

        Assert.Contains(FormattableString.Invariant($"up to {(0.7 * best[0]) + (0.3 * best[1]):G12}"), failure.Message);
    }
}
