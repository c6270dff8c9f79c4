using static PortfolioOpt.Optimizers.Tests.RandomProblem;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// Data on which optimizers are known to crash, hang or answer wrongly. Each kind is a seeded family.
/// </summary>
public class HardDataTests
{
    public static TheoryData<int> Seeds => [.. Expect.Seeds(6)];

    private static double[][] Columns(int seed, int assets = 5, int count = 100) =>
        ReturnsWithMeans(seed, assets, count, j => 0.002 * (j + 1));

    private static void AssertFrontierSolved(PortfolioProblem problem, RiskMeasure objective, int points) =>
        Assert.All(Expect.Some(problem.Frontier(objective, points).Points), AssertSolved);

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

        foreach (var frontier in Catalogue.Main.Select(objective => problem.Frontier(objective)))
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
        var tiedAlone = new PortfolioProblem(Set(columns[3..])) { Options = new() { Exact = true } };

        foreach (var objective in Catalogue.Main)
        {
            var top = new PortfolioProblem(Set(columns)).Frontier(objective, 6).Points[^1];

            Close.To(tiedAlone.Optimize(objective).Risk, top.Risk, 1e-7);
            AssertSolved(top);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ADuplicateChangesNoRiskAndGetsANotice(int seed)
    {
        var columns = Columns(seed);
        var plain = new PortfolioProblem(Set(columns));
        var problem = new PortfolioProblem(Set([.. columns, columns[1], [.. columns[2].Select(r => r - 0.001)]]));

        Assert.Contains(problem.Notices, notice => notice.Contains("'S2', 'S6'", StringComparison.Ordinal));
        Assert.Contains(problem.Notices, notice => notice.Contains("'S3', 'S7'", StringComparison.Ordinal));
        Assert.Empty(plain.Notices);
        foreach (var objective in Catalogue.MainConvex)
        {
            Expect.SameRisks(plain.Frontier(objective, 5), problem.Frontier(objective, 5), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void CashIsSolvedWithANotice(int seed)
    {
        double rate = 0.0005 * (seed % 2);
        var problem = new PortfolioProblem(Set([.. Columns(seed), [.. Enumerable.Repeat(rate, 100)]]));

        Assert.Contains("'S6'", Assert.Single(problem.Notices));
        Assert.All(Catalogue.Main, objective => AssertFrontierSolved(problem, objective, 5));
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

        Assert.All(Catalogue.Main, objective => AssertFrontierSolved(new PortfolioProblem(scenarios), objective, 8));
        Expect.NoSolution(NoSolutionReason.Unbounded, "a riskless mix exists in the sample", () =>
            shorts.Optimize(new Volatility())
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void OneAssetAndTwoScenariosGiveTheDefinedValues(int seed)
    {
        double gain = 0.12 + (0.01 * seed);
        double[] returns = [gain, -0.1];
        var problem = new PortfolioProblem(Set([returns]));
        (RiskMeasure Objective, double Risk)[] defined =
        [
            (new Volatility(), (gain + 0.1) / Math.Sqrt(2)),
            (new ExpectedShortfall(), 0.1),
            (new FosterHart(), 0.1 * gain / (gain - 0.1)),
            (new ValueAtRisk(), 0.1),
        ];

        foreach (var (objective, risk) in defined)
        {
            var frontier = problem.Frontier(objective);

            var point = Assert.Single(frontier.Points);
            Assert.Equal(risk, point.Risk, 1e-12);
            Expect.Proven(point);
            bool warnsOfThinTail = frontier.Notes.Any(note =>
                note.Contains("fewer than five", StringComparison.Ordinal)
            );
            Assert.Equal(objective is TailMeasure, warnsOfThinTail);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheUnitOfTheReturnsChangesNoWeight(int seed)
    {
        Frontier InUnit(double unit, RiskMeasure objective) =>
            new PortfolioProblem(Set(Stress.Markets.Scaled(Columns(seed), unit))).Frontier(objective, 4);

        foreach (var objective in Catalogue.Main)
        {
            var plain = InUnit(1, objective);
            var pairs = Expect
                .Pairs(plain, InUnit(1e-4, objective))
                .Concat(Expect.Pairs(plain, InUnit(1e4, objective)));
            foreach (var (expected, actual) in pairs)
            {
                Assert.All(expected.Weights, weight => Assert.Equal(weight.Value, actual.Weights[weight.Key], 1e-7));
                Assert.Equal(expected.Status, actual.Status);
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

        foreach (var objective in Catalogue.MainConvex)
        {
            var ordered = new PortfolioProblem(Set(columns)).Frontier(objective, 6);
            Expect.SameRisks(ordered, shuffled.Frontier(objective, 6), 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NegativeMeansLeaveOnlyFosterHartWithoutAnAnswer(int seed)
    {
        double[][] columns = [.. Columns(seed).Select((column, j) => WithMean(column, -0.001 * (j + (seed % 2))))];
        var problem = new PortfolioProblem(Set(columns));

        Expect.NoSolution(NoSolutionReason.Undefined, "positive mean", () => problem.Frontier(new FosterHart()));
        foreach (var objective in Catalogue.Main.Where(objective => objective is not FosterHart))
        {
            AssertFrontierSolved(problem, objective, 5);
        }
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

        var riskiness = problem.Optimize(new FosterHart());
        var shortfall = problem.Optimize(new ExpectedShortfall());

        Assert.Equal(0, riskiness.Risk);
        Assert.True(shortfall.Risk < 0 && riskiness.Mean > shortfall.Mean);
        Assert.All([riskiness, shortfall], portfolio => Assert.Contains("never loses", Assert.Single(portfolio.Notes)));
        Expect.AllProven(problem.Frontier(new FosterHart(), 10));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnArbitrageWithUnlimitedShortsIsUnbounded(int seed)
    {
        // The last asset is never worse than the first, and better in every scenario or only in some.
        var columns = Columns(seed);
        var scenarios = Set([.. columns, [.. columns[0].Select((r, s) => r + (0.001 * ((seed % 2) + (s % 3))))]]);

        foreach (var objective in Catalogue.Main.Where(objective => objective is not Volatility))
        {
            foreach (bool reference in new[] { false, true })
            {
                var problem = new PortfolioProblem(scenarios)
                {
                    Constraints = Constraints.AllowShort,
                    Options = new() { UseReferenceEngine = reference },
                };
                Expect.NoSolution(NoSolutionReason.Unbounded, "arbitrage", () => problem.Frontier(objective, 3));
            }

            var limited = new PortfolioProblem(scenarios) { Constraints = new() { MinWeight = -1 } };
            AssertSolved(limited.Optimize(objective));
        }
    }
}
