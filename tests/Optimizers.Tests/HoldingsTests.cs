using PortfolioOpt.Data;

namespace PortfolioOpt.Optimizers.Tests;

public class HoldingsTests
{
    private static readonly SolveOptions Exact = new() { Exact = true, TimeLimit = TimeSpan.FromMinutes(10) };

    // Every way to hold each asset long, short or not at all, each solved without limits on holdings.
    private static double Enumerate(PortfolioProblem problem, RiskMeasure objective, ReturnTarget? target)
    {
        var limits = problem.Constraints;
        IEnumerable<int[]> Signs(int count) =>
            count == 0
                ?
                [
                    [],
                ]
                : Signs(count - 1)
                    .SelectMany(rest =>
                        (limits.MinWeight < 0 ? [0, 1, -1] : (int[])[0, 1]).Select(sign => (int[])[.. rest, sign])
                    );
        return Signs(problem.Assets.Count)
            .Where(signs => signs.Count(sign => sign != 0) <= (limits.MaxAssets ?? 99))
            .Min(signs =>
            {
                var bounds = problem.Assets.Zip(signs, (name, sign) => sign == 0 ? LinearRule.Bound(name, 0, 0)
                    : sign > 0 ? LinearRule.Bound(name, min: limits.MinHolding)
                    : LinearRule.Bound(name, max: -limits.MinHolding));
                try
                {
                    return problem
                        .With(limits with { MaxAssets = null, MinHolding = 0, Rules = [.. limits.Rules, .. bounds] })
                        .Optimize(objective, target)
                        .Risk;
                }
                catch (NoSolutionException)
                {
                    return double.PositiveInfinity;
                }
            });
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

            foreach (var point in problem.Frontier(objective, 3).Points)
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
        foreach (int seed in Expect.Seeds(5))
        {
            var problem = new PortfolioProblem(RandomProblem.Plain(seed, 5, 40))
            {
                Constraints = Limits(seed),
                Current = new AssetVector(["S1"], [1]),
            };

            var result = Engines.OrTools.HoldingsMilp.Solve(
                problem.Resolved,
                Objectives.ObjectiveCatalog.Find(objective).LinearForm,
                null,
                null,
                Exact.TimeLimit,
                default
            );

            Close.To(Enumerate(problem, objective, null), result.Bound, 1e-6, context: $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("volatility", Engine.BranchAndBound)]
    [InlineData("es:0.1", Engine.Milp)]
    public void ASearchThatIsNotProvenSaysSoAndAProofBracketsIt(string name, Engine prover)
    {
        // Independent assets that are all alike leave the bounds little to tell apart.
        var random = new Random(1);
        var scenarios = RandomProblem.Set([
            .. Expect
                .Seeds(24)
                .Select(_ => Expect.Seeds(100).Select(_ => 0.1 * (random.NextDouble() - 0.45)).ToArray()),
        ]);
        var limits = new Constraints { MaxAssets = 6, MinHolding = 0.05 };

        var searched = new PortfolioProblem(scenarios) { Constraints = limits }.Optimize(MeasureCatalog.Parse(name));
        var proven = new PortfolioProblem(scenarios) { Constraints = limits, Options = Exact }.Optimize(
            MeasureCatalog.Parse(name)
        );

        Assert.Equal(
            (SolveStatus.Optimal, SolveStatus.Feasible, prover),
            (proven.Status, searched.Status, proven.Engine)
        );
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

        var points = problem.Frontier(new Volatility(), 6).Points;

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
