namespace PortfolioOpt.Optimizers.Tests;

public class MandateTests
{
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
        var shortfall = new ExpectedShortfall(0.1);
        foreach (var problem in Expect.Seeds(24).Select(seed => RandomProblem.Traded(seed, shape)))
        {
            foreach (var point in Expect.Some(problem.Frontier(shortfall, 4).Points))
            {
                Textbook.ConfirmOptimal(problem, point);
            }
        }
    }

    [Fact]
    public void EveryConvexObjectiveIsProvenUnderTradingLimits()
    {
        foreach (var objective in Catalogue.EveryConvex)
        {
            var tally = new SolveTally();
            foreach (var problem in Expect.Seeds(12).Select(seed => RandomProblem.Traded(seed, Shape.Plain)))
            {
                var points = tally.Frontier(problem, objective, 3);

                Assert.All(points, point => Assert.Equal(SolveStatus.Optimal, point.Status));
            }

            tally.AssertSolvedAtLeast(0.9);
        }
    }

    [Fact]
    public void AShortfallLimitMeetsTheTextbookProgram()
    {
        var tail = new ExpectedShortfall(0.02);
        var objective = new ExpectedShortfall(0.3);
        foreach (int seed in Expect.Seeds(10))
        {
            var free = Under(Constraints.LongOnly, seed);
            double cap = BindingCap(free, tail, free.Optimize(objective));
            var problem = Under(new() { RiskLimits = [new(tail, cap)] }, seed);

            foreach (var point in Expect.Some(problem.Frontier(objective, 4).Points))
            {
                Close.To(TextbookProgram.LeastRisk(problem, objective, point.Target), point.Risk, 1e-6);
                Expect.Proven(point);
            }
        }
    }

    [Fact]
    [Trait("Runs", "Slow")]
    public void EveryConvexLimitIsMetAndTheTwoWaysRoundAgree()
    {
        var free = Under(Constraints.LongOnly);
        foreach (var measure in Catalogue.EveryConvex.Where(measure => measure is not Volatility))
        {
            double cap = BindingCap(free, measure, free.Optimize(new Volatility()));

            var calm = Under(new() { RiskLimits = [new(measure, cap)] }).Optimize(new Volatility());
            var reversed = Under(new() { RiskLimits = [new(new Volatility(), calm.Risk)] }).Optimize(measure);

            Close.To(cap, free.RiskOf(measure, calm.Weights), 1e-7, 1e-10, measure.Key);
            Close.To(cap, reversed.Risk, 1e-5, 1e-8, measure.Key);
            Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (calm.Status, reversed.Status));
        }
    }

    [Fact]
    [Trait("Runs", "Slow")]
    public void VarUnderALimitLiesBetweenItsFreeOptimumAndTheShortfallPortfolio()
    {
        int improved = 0;
        foreach (int seed in Expect.Seeds(3))
        {
            var free = new PortfolioProblem(Under(new(), seed).Scenarios) { Options = new() { Exact = true } };
            var unlimited = free.Optimize(new ValueAtRisk());
            foreach (var measure in Catalogue.MainConvex)
            {
                double cap = BindingCap(free, measure, unlimited);
                var problem = Under(new() { RiskLimits = [new(measure, cap)] }, seed);

                var points = problem.Frontier(new ValueAtRisk(), 3).Points;

                double ofShortfall = free.RiskOf(new ValueAtRisk(), problem.Optimize(new ExpectedShortfall()).Weights);
                Assert.InRange(points[0].Risk, unlimited.LowerBound - 1e-9, ofShortfall);
                Assert.All(points, point => Assert.True(free.RiskOf(measure, point.Weights) <= cap + 1e-9));
                Assert.Equal(points.Select(point => point.Risk).Order(), points.Select(point => point.Risk));
                improved += points[0].Risk < 0.99 * ofShortfall ? 1 : 0;
            }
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
        double least = Under(new()).Optimize(new ExpectedShortfall()).Risk;
        Assert.Contains(FormattableString.Invariant($"{least:G10}"), failure.Message);
    }

    [Fact]
    public void TurnoverAndLeverageTakePartInConflicts()
    {
        IReadOnlyList<string> Conflict(Constraints constraints) =>
            Expect
                .NoSolution(NoSolutionReason.Infeasible, () => Under(constraints).Optimize(new Volatility()))
                .Conflict;

        Assert.Equal(["max-leverage 0.9"], Conflict(new() { MaxLeverage = 0.9 }));
        LinearRule[] caps = [LinearRule.Bound("S1", max: 0.4), LinearRule.Bound("S2", max: 0.4)];
        Assert.Equal(["max-turnover 0.1", "S1 <= 0.4"], Conflict(new() { MaxTurnover = 0.1, Rules = caps }));
    }

    [Fact]
    public void ALimitWithRoomToSpareDoesNotBind() =>
        Assert.Empty(Under(Constraints.AllowShort with { MaxLeverage = 50 }).Optimize(new Volatility()).Binding);

    [Theory]
    [InlineData("max-weight")]
    [InlineData("min-weight")]
    [InlineData("max-turnover")]
    [InlineData("max-leverage")]
    [InlineData("Pair")]
    [InlineData("One")]
    [InlineData("worst")]
    public void TheCostOfABindingLimitIsTheSlopeOfTheLeastRisk(string name)
    {
        double step = name == "worst" ? 1e-8 : 1e-6;
        List<double> slopes = [];
        foreach (var objective in new RiskMeasure[] { new Volatility(), new ExpectedShortfall() })
        {
            var portfolio = Under(Loosened(name, 0)).Optimize(objective);
            double slope = (portfolio.Risk - Under(Loosened(name, step)).Optimize(objective).Risk) / step;

            var limit = portfolio.Binding.SingleOrDefault(each => each.Name.StartsWith(name, StringComparison.Ordinal));
            Close.To(slope, limit?.Cost ?? 0, 1e-3, 1e-6, objective.Key);
            slopes.Add(slope);
        }

        // A limit that does not bind has a slope of 0 and no cost, which would test nothing.
        Assert.All(slopes, slope => Assert.InRange(slope, 1e-5, double.MaxValue));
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
    [Trait("Runs", "Slow")]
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

    // Halfway from the least value of a measure to its value at the optimum of another, which the cap so rules out.
    private static double BindingCap(PortfolioProblem free, RiskMeasure measure, Portfolio optimum) =>
        (free.Optimize(measure).Risk + free.RiskOf(measure, optimum.Weights)) / 2;

    private static Constraints Loosened(string name, double room)
    {
        static double LeastWorstLoss() => Under(new()).Optimize(new WorstCase()).Risk;
        var concentrated = Constraints.AllowShort with { Rules = [LinearRule.Bound("S1", min: 0.9)] };
        return name switch
        {
            "max-weight" => new() { MaxWeight = 0.15 + room },
            "min-weight" => new() { MinWeight = 0.1 - room },
            "max-turnover" => new() { MaxTurnover = 0.2 + room },
            "max-leverage" => concentrated with { MaxLeverage = 1.01 + room },
            "Pair" => new() { Rules = [new(name, new AssetVector(["S1", "S2"], [4, 2]), min: 3 - room)] },
            "One" => new() { Rules = [new(name, new AssetVector(["S1"], [-2]), max: -1.4 + room)] },
            _ => new() { RiskLimits = [new(new WorstCase(), (1.02 * LeastWorstLoss()) + room)] },
        };
    }
}
