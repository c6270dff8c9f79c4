namespace PortfolioOpt.Optimizers.Tests;

public class ValueAtRiskTests
{
    private static readonly SolveOptions Exact = new() { Exact = true, TimeLimit = TimeSpan.FromMinutes(10) };

    // Tries every set of excluded scenarios. OR-Tools gives the least worst loss of the rest, as ES at a tail below one
    // scenario.
    private static double Enumerate(PortfolioProblem problem, int excluded, ReturnTarget? target)
    {
        double[][] columns = RandomProblem.Columns(problem.Scenarios);
        double LeastWorstLoss(int excludedMask)
        {
            double[] Kept(double[] column) => [.. column.Where((_, s) => (excludedMask & (1 << s)) == 0)];
            var rest = new PortfolioProblem(RandomProblem.Set([.. columns.Select(Kept)]))
            {
                Means = problem.Means,
                Constraints = problem.Constraints,
                Options = new() { UseReferenceEngine = true },
            };
            return rest.Optimize(new ExpectedShortfall(1e-3), target).Risk;
        }

        var masks = Enumerable.Range(0, 1 << problem.Scenarios.Count);
        return masks.Where(mask => int.PopCount(mask) == excluded).Min(LeastWorstLoss);
    }

    [Theory]
    [InlineData(QuantileConvention.Upper, 2)]
    [InlineData(QuantileConvention.Lower, 1)]
    public void TheProofMeetsEnumeration(QuantileConvention quantile, int excluded)
    {
        foreach (int seed in Expect.Seeds(12))
        {
            var scenarios = RandomProblem.Plain(seed, 4, 10);
            var problem = new PortfolioProblem(scenarios)
            {
                Constraints = RandomProblem.Constraints(new Random(seed), scenarios.Assets, unlimited: false),
                Options = Exact,
            };

            foreach (var point in Expect.Some(problem.Frontier(new ValueAtRisk(0.2, quantile), 3).Points))
            {
                Close.To(Enumerate(problem, excluded, point.Target), point.Risk, 1e-7, 1e-10, $"seed {seed}");
                Expect.Proven(point);
            }
        }
    }

    [Fact]
    public void TheProofAloneFindsTheOptimumFromAPoorHint()
    {
        foreach (int seed in Expect.Seeds(8))
        {
            var problem = new PortfolioProblem(RandomProblem.Plain(seed, 4, 12))
            {
                Constraints = new() { MinWeight = -0.2 * (seed % 2), MaxWeight = 0.7 },
            };
            var milp = new Engines.OrTools.QuantileMilp(problem.Resolved, new ValueAtRisk(0.2), CancellationToken.None);

            var (weights, bound) = milp.Solve(null, exact: false, problem.Resolved.Start, Exact.TimeLimit);

            Close.To(Enumerate(problem, 2, null), bound, 1e-6, 1e-9);
            Close.To(bound, new ValueAtRisk(0.2).Evaluate(problem.Scenarios.OutcomesOf(weights)), 1e-6, 1e-9);
        }
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [InlineData(Shape.Plain)]
    [InlineData(Shape.Weighted)]
    [InlineData(Shape.Rounded)]
    public void TheSearchIsNeverBelowTheProvenOptimumAndUsuallyOnIt(Shape shape)
    {
        int met = 0;
        foreach (int seed in Expect.Seeds(10))
        {
            var proven = RandomProblem.Create(seed, shape, Exact, unlimited: false).Optimize(new ValueAtRisk());
            var searched = RandomProblem.Create(seed, shape, unlimited: false).Optimize(new ValueAtRisk());

            Expect.Proven(proven);
            Assert.InRange(proven.Risk, searched.LowerBound - 1e-12, searched.Risk + 1e-12);
            met += searched.Risk <= proven.Risk + 1e-9 ? 1 : 0;
            Assert.True(searched.Status == SolveStatus.Feasible || searched.Risk <= proven.Risk + 1e-9);
        }

        Assert.InRange(met, 8, 10);
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [InlineData(Shape.Plain)]
    [InlineData(Shape.Weighted)]
    [InlineData(Shape.Cash)]
    [InlineData(Shape.Duplicates)]
    public void AFrontierRisesAndStaysBelowTheShortfallPortfolios(Shape shape)
    {
        foreach (var problem in Expect.Seeds(6).Select(seed => RandomProblem.Create(seed, shape, unlimited: false)))
        {
            Expect.SoundVarFrontier(problem, problem.Frontier(new ValueAtRisk(), 12));
        }
    }

    [Fact]
    public void TargetsKeepTheirGivenOrder()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(2, 6, 80));
        var (lowest, highest) = problem.AttainableMeans;
        ReturnTarget[] targets =
        [
            ReturnTarget.AtLeast(highest),
            ReturnTarget.Exactly(lowest),
            ReturnTarget.AtLeast((lowest + highest) / 2),
        ];

        foreach (var objective in new RiskMeasure[] { new ValueAtRisk(), new ExpectedShortfall() })
        {
            Assert.Equal(targets, problem.Frontier(objective, targets).Points.Select(point => point.Target!.Value));
        }
    }

    [Fact]
    public void AProofThatRunsOutOfTimeIsNotCalledOptimal()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 12, 500))
        {
            Options = Exact with { TimeLimit = TimeSpan.FromMilliseconds(300) },
        };

        var portfolio = problem.Optimize(new ValueAtRisk(0.1));

        Assert.Equal(SolveStatus.Feasible, portfolio.Status);
        Assert.InRange(portfolio.LowerBound, -1, portfolio.Risk * 0.99);
        Assert.Contains(portfolio.Notes, note => note.Contains("time limit", StringComparison.Ordinal));
    }

    [Fact]
    public void UnlimitedShortsHaveNoBoundAndNoProof()
    {
        var scenarios = RandomProblem.Plain(1, 4, 200);
        PortfolioProblem WithShorts(SolveOptions options) =>
            new(scenarios) { Constraints = Constraints.AllowShort, Options = options };

        var searched = WithShorts(new()).Optimize(new ValueAtRisk());

        Assert.Equal((SolveStatus.Feasible, double.NegativeInfinity), (searched.Status, searched.LowerBound));
        Expect.Refused("limit on every weight", () => WithShorts(Exact).Optimize(new ValueAtRisk()));
    }
}
