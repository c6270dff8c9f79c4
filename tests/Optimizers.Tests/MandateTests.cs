using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Tests;

public class MandateTests
{
    // Least ES with absolute values written the usual way, u ≥ ±(w - origin), and with each ES limit as rows of its
    // own.
    private static double Textbook(PortfolioProblem problem, double alpha, double? target)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var (limits, scenarios) = (problem.Constraints, problem.Scenarios);
        Variable Free(double min = double.NegativeInfinity) => solver.MakeNumVar(min, double.PositiveInfinity, "");
        var w = problem.Assets.Select(_ => solver.MakeNumVar(limits.MinWeight, limits.MaxWeight, "")).ToArray();
        LinearExpr Sum(IEnumerable<LinearExpr> terms) => terms.ToArray().Sum();
        LinearExpr Distance(Func<int, double> origin) =>
            Sum(
                w.Select(
                    (weight, j) =>
                    {
                        var u = Free();
                        solver.Add(u >= weight - origin(j));
                        solver.Add(u >= origin(j) - weight);
                        return 1 * u;
                    }
                )
            );
        LinearExpr Shortfall(double tail) =>
            Free() is var z
                ? z
                    + Sum(
                        Enumerable
                            .Range(0, scenarios.Count)
                            .Select(s =>
                            {
                                var u = Free(0);
                                solver.Add(
                                    u + z + Sum(w.Select((weight, j) => scenarios.ReturnsOf(j)[s] * weight)) >= 0
                                );
                                return scenarios.ProbabilityOf(s) / tail * u;
                            })
                    )
                : null;

        var turnover = Distance(j => problem.Current?.Values[j] ?? 0);
        solver.Add(w.Sum() == 1);
        solver.Add(turnover <= limits.MaxTurnover);
        solver.Add(Distance(_ => 0) <= limits.MaxLeverage);
        solver.Add(
            Sum(w.Select((weight, j) => problem.Means.Values[j] * weight)) - (problem.CostRate * turnover)
                >= (target ?? -1e3)
        );
        foreach (var rule in limits.Rules)
        {
            solver.Add(
                new RangeConstraint(
                    Sum(rule.Coefficients.Select(term => term.Value * w[problem.Assets.IndexOf(term.Key)])),
                    rule.Min,
                    rule.Max
                )
            );
        }

        foreach (var limit in limits.RiskLimits)
        {
            solver.Add(Shortfall(((ExpectedShortfall)limit.Measure).Alpha) <= limit.Max);
        }

        solver.Minimize(Shortfall(alpha));
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return solver.Objective().Value();
    }

    private static PortfolioProblem Under(Constraints constraints, int seed = 1) =>
        new(RandomProblem.Plain(seed, 8, 150))
        {
            Constraints = constraints,
            Current = new AssetVector(["S1", "S2", "S3"], [0.5, 0.3, 0.2]),
        };

    [Theory]
    [InlineData(Shape.Plain)]
    [InlineData(Shape.Weighted)]
    [InlineData(Shape.Cash)]
    public void LeverageTurnoverAndCostsMeetTheTextbookProgram(Shape shape)
    {
        foreach (var problem in Expect.Seeds(24).Select(seed => RandomProblem.Traded(seed, shape)))
        {
            foreach (var point in problem.Frontier(new ExpectedShortfall(0.1), 4).Points.Take(3))
            {
                Close.To(Textbook(problem, 0.1, point.Target?.Mean), point.Risk, 1e-6, 1e-9);
                Assert.Equal(
                    problem.Means.Zip(point.Weights, (m, w) => m.Value * w.Value).Sum()
                        - (problem.CostRate * point.Turnover.Value),
                    point.Mean,
                    1e-14
                );
                Expect.Proven(point);
            }
        }
    }

    [Fact]
    public void EveryConvexObjectiveIsProvenUnderTradingLimits()
    {
        foreach (var problem in Expect.Seeds(12).Select(seed => RandomProblem.Traded(seed, Shape.Plain)))
        {
            Assert.All(
                Expect.EveryConvex.SelectMany(objective =>
                    Expect.OrNone(() => problem.Frontier(objective, 3))?.Points ?? []
                ),
                point => Assert.Equal(SolveStatus.Optimal, point.Status)
            );
        }
    }

    [Fact]
    public void AShortfallLimitMeetsTheTextbookProgram()
    {
        foreach (int seed in Expect.Seeds(10))
        {
            var (tail, free) = (new ExpectedShortfall(0.02), Under(Constraints.LongOnly, seed));
            double cap =
                (free.Optimize(tail).Risk + free.RiskOf(tail, free.Optimize(new ExpectedShortfall(0.3)).Weights)) / 2;
            var problem = Under(new() { RiskLimits = [new(tail, cap)] }, seed);

            foreach (var point in problem.Frontier(new ExpectedShortfall(0.3), 4).Points)
            {
                Close.To(Textbook(problem, 0.3, point.Target?.Mean), point.Risk, 1e-6);
                Expect.Proven(point);
            }
        }
    }

    [Fact]
    public void EveryConvexLimitIsMetAndTheTwoWaysRoundAgree()
    {
        var free = Under(Constraints.LongOnly);
        foreach (var measure in Expect.EveryConvex.Skip(1))
        {
            double cap =
                (free.Optimize(measure).Risk + free.RiskOf(measure, free.Optimize(new Volatility()).Weights)) / 2;

            var calm = Under(new() { RiskLimits = [new(measure, cap)] }).Optimize(new Volatility());
            var reversed = Under(new() { RiskLimits = [new(new Volatility(), calm.Risk)] }).Optimize(measure);

            Close.To(cap, free.RiskOf(measure, calm.Weights), 1e-7, 1e-10, measure.Key);
            Close.To(cap, reversed.Risk, 1e-5, 1e-8, measure.Key);
            Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (calm.Status, reversed.Status));
        }
    }

    [Fact]
    public void VarUnderALimitLiesBetweenItsFreeOptimumAndTheShortfallPortfolio()
    {
        int improved = 0;
        foreach (
            var (seed, measure) in Expect.Seeds(3).SelectMany(seed => Expect.Convex.Select(measure => (seed, measure)))
        )
        {
            var free = new PortfolioProblem(Under(new(), seed).Scenarios) { Options = new() { Exact = true } };
            var unlimited = free.Optimize(new ValueAtRisk());
            double cap = (free.Optimize(measure).Risk + free.RiskOf(measure, unlimited.Weights)) / 2;
            var problem = Under(new() { RiskLimits = [new(measure, cap)] }, seed);

            var points = problem.Frontier(new ValueAtRisk(), 3).Points;

            double ofShortfall = free.RiskOf(new ValueAtRisk(), problem.Optimize(new ExpectedShortfall()).Weights);
            Assert.InRange(points[0].Risk, unlimited.LowerBound - 1e-9, ofShortfall);
            Assert.All(points, point => Assert.True(free.RiskOf(measure, point.Weights) <= cap + 1e-9));
            Assert.Equal(points.Select(point => point.Risk).Order(), points.Select(point => point.Risk));
            improved += points[0].Risk < 0.99 * ofShortfall ? 1 : 0;
        }

        Assert.InRange(improved, 7, 9);
    }

    [Fact]
    public void ALimitOutOfReachNamesTheLeastValue()
    {
        var failure = Expect.NoSolution(NoSolutionReason.Infeasible, () =>
            Under(new() { RiskLimits = [new(new ExpectedShortfall(), 0.001)] }).Optimize(new Volatility())
        );

        Assert.Equal(["es:0.05 <= 0.001"], failure.Conflict);
        Assert.Contains(
            FormattableString.Invariant($"{Under(new()).Optimize(new ExpectedShortfall()).Risk:G10}"),
            failure.Message
        );
    }

    [Fact]
    public void TurnoverAndLeverageTakePartInConflicts()
    {
        IReadOnlyList<string> Conflict(Constraints constraints) =>
            Expect
                .NoSolution(NoSolutionReason.Infeasible, () => Under(constraints).Optimize(new Volatility()))
                .Conflict;

        Assert.Equal(["max-leverage 0.9"], Conflict(new() { MaxLeverage = 0.9 }));
        Assert.Equal(
            ["max-turnover 0.1", "S1 <= 0.4"],
            Conflict(
                new()
                {
                    MaxTurnover = 0.1,
                    Rules = [LinearRule.Bound("S1", max: 0.4), LinearRule.Bound("S2", max: 0.4)],
                }
            )
        );
    }

    [Fact]
    public void TheCostOfABindingLimitIsTheSlopeOfTheLeastRisk()
    {
        double tail = Under(new()).Optimize(new WorstCase()).Risk * 1.02;
        (string Name, Func<double, Constraints> Loosened)[] limits =
        [
            ("max-weight", d => new() { MaxWeight = 0.15 + d }),
            ("min-weight", d => new() { MinWeight = 0.1 - d }),
            ("max-turnover", d => new() { MaxTurnover = 0.2 + d }),
            ("max-leverage", d =>
                Constraints.AllowShort with
                {
                    MaxLeverage = 1.01 + d,
                    Rules = [LinearRule.Bound("S1", min: 0.9)],
                }
            ),
            ("Pair", d =>
                new() { Rules = [new LinearRule("Pair", new AssetVector(["S1", "S2"], [4, 2]), min: 3 - d)] }
            ),
            ("One", d => new() { Rules = [new LinearRule("One", new AssetVector(["S1"], [-2]), max: -1.4 + d)] }),
            ("worst", d => new() { RiskLimits = [new(new WorstCase(), tail + (d / 100))] }),
        ];
        foreach (
            var ((name, loosened), objective) in limits.SelectMany(limit =>
                Expect.Convex.Take(2).Select(objective => (limit, objective))
            )
        )
        {
            var portfolio = Under(loosened(0)).Optimize(objective);
            double slope =
                (portfolio.Risk - Under(loosened(1e-6)).Optimize(objective).Risk) / (name == "worst" ? 1e-8 : 1e-6);

            Close.To(
                slope,
                portfolio.Binding.SingleOrDefault(limit => limit.Name.StartsWith(name, StringComparison.Ordinal))?.Cost
                    ?? 0,
                1e-3,
                1e-6,
                $"{name}, {objective}"
            );
            Assert.True(slope > 0 || name is "max-leverage" or "worst");
        }

        Assert.Empty(Under(Constraints.AllowShort with { MaxLeverage = 50 }).Optimize(new Volatility()).Binding);
    }

    [Fact]
    public void ABenchmarkThatTheAssetsCanCopyIsTrackedExactly()
    {
        var columns = RandomProblem.Returns(new Random(1), 4, 60);
        var problem = new PortfolioProblem(
            RandomProblem.Set([.. columns, [.. columns[0].Zip(columns[2], (a, b) => (0.3 * a) + (0.7 * b))]]),
            benchmark: "S5"
        );

        foreach (var objective in new RiskMeasure[] { new Volatility(), new MeanAbsoluteDeviation() })
        {
            var tracker = problem.Optimize(objective);

            Assert.Equal([0.3, 0, 0.7, 0], tracker.Weights.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
            Assert.Equal((0.3 * columns[0].Average()) + (0.7 * columns[2].Average()), tracker.Mean, 1e-10);
        }
    }

    [Fact]
    public void TheIndexIsTrackedMoreCloselyWithMoreStocks()
    {
        var scenarios = RealData.Scenarios("ftse100-1990s-prices.csv");
        double Error(int? stocks) =>
            new PortfolioProblem(scenarios, "Index") { Constraints = new() { MaxAssets = stocks } }
                .Optimize(new Volatility())
                .Risk;

        Assert.InRange(Error(10), Error(null), Error(3));
        Assert.True(Error(null) < new Volatility().Evaluate(scenarios.OutcomesOf(0)) / 4);
    }
}
