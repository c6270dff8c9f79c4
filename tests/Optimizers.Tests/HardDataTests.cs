using static PortfolioOpt.Optimizers.Tests.RandomProblem;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// Data on which optimizers are known to crash, hang or answer wrongly. Each kind is a seeded family.
/// </summary>
public class HardDataTests
{
    public static TheoryData<int> Seeds => [.. Expect.Seeds(6)];

    private static double[][] Columns(int seed, int assets = 5, int count = 100) =>
        [.. Returns(new Random(seed), assets, count).Select((column, j) => WithMean(column, 0.002 * (j + 1)))];

    private static void AssertSolved(Portfolio portfolio)
    {
        if (portfolio.Objective is not ValueAtRisk)
        {
            Expect.Proven(portfolio);
        }

        Assert.Equal(1, portfolio.Weights.Sum(weight => weight.Value), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EqualMeansGiveOnePoint(int seed)
    {
        var problem = new PortfolioProblem(Set([.. Columns(seed).Select(column => WithMean(column, 0.003))]))
        {
            Constraints = seed % 2 == 0 ? Constraints.LongOnly : Constraints.AllowShort,
        };

        foreach (var frontier in Expect.All.Select(objective => problem.Frontier(objective)))
        {
            AssertSolved(Assert.Single(frontier.Points));
            Assert.Contains(frontier.Notes, note => note.Contains("one point", StringComparison.Ordinal));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheTopIsTheLeastRiskMixOfTiedAssets(int seed)
    {
        var columns = Columns(seed);
        columns[3] = WithMean(columns[3], columns[4].Average());

        foreach (var objective in Expect.All)
        {
            var top = new PortfolioProblem(Set(columns)).Frontier(objective, 6).Points[^1];

            Close.To(
                new PortfolioProblem(Set(columns[3..])) { Options = new() { Exact = true } }
                    .Optimize(objective)
                    .Risk,
                top.Risk,
                1e-7
            );
            AssertSolved(top);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ADuplicateChangesNoRiskAndGetsANotice(int seed)
    {
        var columns = Columns(seed);
        var problem = new PortfolioProblem(Set([.. columns, columns[1], [.. columns[2].Select(r => r - 0.001)]]));

        Assert.Contains(problem.Notices, notice => notice.Contains("'S2', 'S6'", StringComparison.Ordinal));
        Assert.Contains(problem.Notices, notice => notice.Contains("'S3', 'S7'", StringComparison.Ordinal));
        Assert.Empty(new PortfolioProblem(Set(columns)).Notices);
        foreach (var objective in Expect.Convex)
        {
            foreach (
                var (expected, actual) in new PortfolioProblem(Set(columns))
                    .Frontier(objective, 5)
                    .Points.Zip(problem.Frontier(objective, 5).Points)
            )
            {
                Close.To(expected.Risk, actual.Risk, 1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void CashIsSolvedWithANotice(int seed)
    {
        double rate = 0.0005 * (seed % 2);
        var problem = new PortfolioProblem(Set([.. Columns(seed), [.. Enumerable.Repeat(rate, 100)]]));

        Assert.Contains("'S6'", Assert.Single(problem.Notices));
        Assert.All(Expect.All.SelectMany(objective => problem.Frontier(objective, 5).Points), AssertSolved);
        Assert.Equal(1, problem.Optimize(new Volatility()).Weights["S6"], 1e-12);
        Assert.Equal(-rate, problem.Optimize(new ExpectedShortfall()).Risk, 1e-12);
        Assert.Equal(0, problem.Optimize(new FosterHart()).Risk);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void MoreAssetsThanScenariosNeedLimitsOnShorts(int seed)
    {
        var scenarios = Set(Columns(seed, assets: 20, count: 4 + (2 * seed)));
        var shorts = new PortfolioProblem(scenarios) { Constraints = Constraints.AllowShort };

        Assert.All(
            Expect.All.SelectMany(objective => new PortfolioProblem(scenarios).Frontier(objective, 8).Points),
            AssertSolved
        );
        Assert.Contains(
            "a riskless mix exists in the sample",
            Expect.NoSolution(NoSolutionReason.Unbounded, () => shorts.Optimize(new Volatility())).Message
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void OneAssetAndTwoScenariosGiveTheDefinedValues(int seed)
    {
        double gain = 0.12 + (0.01 * seed);
        var problem = new PortfolioProblem(
            Set([
                [gain, -0.1],
            ])
        );

        var frontiers = Expect.All.Select(objective => problem.Frontier(objective)).ToList();

        Assert.Equal(
            [(gain + 0.1) / Math.Sqrt(2), 0.1, 0.1 * gain / (gain - 0.1), 0.1],
            frontiers.Select(frontier => frontier.Points.Single().Risk),
            (a, b) => Math.Abs(a - b) < 1e-12
        );
        Assert.All(frontiers, frontier => Expect.Proven(frontier.Points[0]));
        Assert.All(frontiers, frontier =>
            Assert.Equal(
                frontier.Objective is TailMeasure,
                frontier.Notes.Any(note => note.Contains("fewer than five", StringComparison.Ordinal))
            )
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheUnitOfTheReturnsChangesNoWeight(int seed)
    {
        foreach (var objective in Expect.All)
        {
            var expected = new PortfolioProblem(Set(Columns(seed))).Frontier(objective, 4).Points;
            foreach (double unit in new[] { 1e-4, 1e4 })
            {
                var actual = new PortfolioProblem(
                    Set([.. Columns(seed).Select(column => column.Select(r => r * unit).ToArray())])
                )
                    .Frontier(objective, 4)
                    .Points;

                Assert.Equal(
                    expected.SelectMany(point => point.Weights.Values.ToArray()),
                    actual.SelectMany(point => point.Weights.Values.ToArray()),
                    (a, b) => Math.Abs(a - b) < 1e-7
                );
                Assert.Equal(expected.Select(point => point.Status), actual.Select(point => point.Status));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheOrderOfRowsAndColumnsChangesNoConvexRisk(int seed)
    {
        var columns = Columns(seed, assets: 9);
        int[] rows = [.. Enumerable.Range(0, 100)];
        new Random(seed).Shuffle(rows);
        var shuffled = new PortfolioProblem(
            Set([.. columns.Reverse().Select(column => rows.Select(s => column[s]).ToArray())])
        );

        foreach (var objective in Expect.Convex)
        {
            Assert.Equal(
                new PortfolioProblem(Set(columns)).Frontier(objective, 6).Points,
                shuffled.Frontier(objective, 6).Points,
                (a, b) => Math.Abs(a.Risk - b.Risk) < 1e-7 * a.Risk
            );
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NegativeMeansLeaveOnlyFosterHartWithoutAnAnswer(int seed)
    {
        var problem = new PortfolioProblem(
            Set([.. Columns(seed).Select((column, j) => WithMean(column, -0.001 * (j + (seed % 2))))])
        );

        Assert.Contains(
            "positive mean",
            Expect.NoSolution(NoSolutionReason.Undefined, () => problem.Frontier(new FosterHart())).Message
        );
        Assert.All(
            Expect
                .All.Where(objective => objective is not FosterHart)
                .SelectMany(objective => problem.Frontier(objective, 5).Points),
            AssertSolved
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AMixThatNeverLosesHasNoRiskinessAndANegativeShortfall(int seed)
    {
        var columns = Columns(seed);
        var random = new Random(seed);
        var problem = new PortfolioProblem(
            Set([.. columns, [.. columns[0].Select(r => 0.002 + (0.002 * random.NextDouble()) - r)]])
        );

        var (riskiness, shortfall) = (problem.Optimize(new FosterHart()), problem.Optimize(new ExpectedShortfall()));

        Assert.Equal(0, riskiness.Risk);
        Assert.True(shortfall.Risk < 0 && riskiness.Mean > shortfall.Mean);
        Assert.All([riskiness, shortfall], portfolio => Assert.Contains("never loses", Assert.Single(portfolio.Notes)));
        Assert.All(problem.Frontier(new FosterHart(), 10).Points, Expect.Proven);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnArbitrageWithUnlimitedShortsIsUnbounded(int seed)
    {
        // The last asset is never worse than the first, and better in every scenario or only in some.
        var columns = Columns(seed);
        var scenarios = Set([.. columns, [.. columns[0].Select((r, s) => r + (0.001 * ((seed % 2) + (s % 3))))]]);

        foreach (var objective in Expect.All.Skip(1))
        {
            foreach (bool reference in new[] { false, true })
            {
                var problem = new PortfolioProblem(scenarios)
                {
                    Constraints = Constraints.AllowShort,
                    Options = new() { UseReferenceEngine = reference },
                };
                Assert.Contains(
                    "arbitrage",
                    Expect.NoSolution(NoSolutionReason.Unbounded, () => problem.Frontier(objective, 3)).Message
                );
            }

            AssertSolved(
                new PortfolioProblem(scenarios) { Constraints = new() { MinWeight = -1 } }.Optimize(objective)
            );
        }
    }
}
