using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class HeldOutTests
{
    private static readonly AssetVector Current = new(["A1", "A2"], [0.5, 0.5]);

    public static TheoryData<string> Recipes => ["plain", "shrunk", "half-life", "benchmark", "mandate", "holdings"];

    [Theory]
    [MemberData(nameof(Recipes))]
    public void EachBlockHoldsWhatTheRecipeGivesOnTheOtherRows(string name)
    {
        Market market = Market.Random(4, assets: 6, rows: 123);
        ProblemRecipe recipe = name switch
        {
            "shrunk" => new() { ShrinkMeans = true, ShrinkCovariance = true },
            "half-life" => new() { HalfLifeRows = 200 },
            "benchmark" => new() { Benchmark = "A3" },
            "mandate" => new() { Constraints = Constraints.LongOnly with { MaxTurnover = 1.2 }, CostRate = 0.0005 },
            "holdings" => new() { Constraints = Constraints.LongOnly with { MaxAssets = 3 } },
            _ => new(),
        };
        RiskMeasure[] measures = Sample.Measures("volatility,es,var");
        var options = new HeldOutOptions
        {
            Current = Current,
            Comparison = new() { Points = 1, CommonMean = 0.005 },
        };
        var result = HeldOutComparison.Run(market.Scenarios(), recipe, measures, options);

        Assert.Equal([25, 25, 25, 24, 24], result.LeastRisk.Blocks.Select(block => block.Count));
        Assert.Equal(Enumerable.Range(0, 123), result.LeastRisk.Blocks.SelectMany(block => block));
        Assert.Equal(Enumerable.Range(61, 62), result.WalkForward.Blocks.SelectMany(block => block));
        foreach (HeldOutTable table in (HeldOutTable[])[result.LeastRisk, result.CommonMean, result.WalkForward])
        {
            foreach ((HeldOutRecord record, RiskMeasure objective) in table.Strategies.Zip(measures))
            {
                AssertRefitted(market, recipe, table, record, objective, table == result.WalkForward);
            }
        }

        Assert.Equal(["Equal weights", "Current"], result.LeastRisk.Yardsticks.Select(each => each.Name));
        Assert.Equal(0.003, result.LeastRisk.Yardsticks[1].Mean, 1e-12);
        Assert.InRange(result.Verdict().Count, 3, 5);
    }

    [Fact]
    public void TheThreadsChangeNothing()
    {
        ScenarioSet history = Market.Random(2, rows: 130).Scenarios();
        HeldOutComparison On(int threads) =>
            HeldOutComparison.Run(history, new() { Options = new() { Threads = threads } }, Sample.Measures(), Few());
        HeldOutComparison one = On(1);
        HeldOutComparison many = On(4);

        Assert.Equal(one.Verdict(), many.Verdict());
        Assert.Equal(
            one.LeastRisk.Strategies.SelectMany(each => each.Returns),
            many.LeastRisk.Strategies.SelectMany(each => each.Returns)
        );
    }

    [Fact]
    public void ScenariosWithProbabilitiesAreDealtIntoBlocksOfLikeProbability()
    {
        Market market = Market.Random(3, rows: 200);
        double[] probabilities = [.. Enumerable.Range(0, 200).Select(row => row / 19_900.0)];
        var scenarios = ScenarioSet.WrapColumns(market.Names, market.Columns, probabilities);
        var result = HeldOutComparison.Run(scenarios, new(), Sample.Measures("es,cdar"), Few());
        HeldOutRecord record = result.LeastRisk.Strategies[0];

        Assert.All(result.LeastRisk.Blocks, block => Assert.Equal(0.2, block.Sum(row => probabilities[row]), 0.005));
        Assert.Equal(record.Returns.Zip(probabilities, (x, p) => x * p).Sum(), record.Mean, 1e-15);
        Assert.Null(result.WalkForward);
        Assert.Contains(result.Notes, note => note.StartsWith("A drawdown reads", StringComparison.Ordinal));

        int[] others = [.. Enumerable.Range(0, 200).Except(result.LeastRisk.Blocks[0])];
        double[] rescaled = [.. others.Select(row => probabilities[row] / others.Sum(each => probabilities[each]))];
        var fitted = new PortfolioProblem(
            ScenarioSet.WrapColumns(market.Names, Rows(market, others).Columns, rescaled)
        );
        Assert.Equal(
            fitted.Optimize(new ExpectedShortfall()).Risk,
            fitted.RiskOf(new ExpectedShortfall(), record.Weights[0]),
            1e-10
        );
    }

    [Fact]
    public void SortedRowsAreNoHistory()
    {
        Market market = Market.Random(3, rows: 150);
        Market sorted = Rows(market, Enumerable.Range(0, 150).OrderBy(row => market.Columns[2][row]));
        var result = HeldOutComparison.Run(sorted.Scenarios(), new(), [new Volatility()], Few());

        Assert.False(result.IsInTimeOrder);
        Assert.All(result.LeastRisk.Blocks, block => Assert.True(block[0] < 50 && block[^1] >= 100));
    }

    [Fact]
    public void WhereNothingCanBeHeldOutTheVerdictSaysWhy()
    {
        Market market = Market.Random(3, rows: 51);
        var lopsided = ScenarioSet.WrapColumns(market.Names, market.Columns, [0.5, .. Enumerable.Repeat(0.01, 50)]);
        var few = HeldOutComparison.Run(Market.Random(3, rows: 19).Scenarios(), new(), [new Volatility()], Few());

        Assert.Null(few.LeastRisk);
        Assert.Contains("there are 19", few.Verdict()[0]);
        Assert.Contains("worth 3.9", HeldOutComparison.Run(lopsided, new(), [new Volatility()], Few()).Verdict()[0]);
    }

    // A5's mean is all earned in the first block, so no fit without that block reaches the target.
    [Fact]
    public void ABlockWithoutAnAnswerIsReportedAndNotFilled()
    {
        Market market = Market.Random(1, assets: 4, mean: _ => 0.002);
        market = market.With("A5", market.Columns[0].Select((x, row) => (x / 10) + (row < 20 ? 0.2 : 0)));
        var options = new HeldOutOptions
        {
            Comparison = new() { Points = 1, CommonMean = 0.03 },
        };
        var result = HeldOutComparison.Run(market.Scenarios(), new(), Sample.Measures("volatility,es"), options);
        HeldOutRecord record = result.CommonMean.Strategies[0];

        Assert.Equal([true, false, false, false, false], record.Weights.Select(weights => weights is null));
        Assert.Equal(20, record.Returns.Count(double.IsNaN));
        Assert.All(record.Risks, risk => Assert.Equal(double.NaN, risk));
        Assert.Null(result.CommonMean.Choice);
        Assert.Contains(result.Notes, note => note.Contains("no answer for Volatility and ES 5% in block 1 of 5"));
        Assert.Contains("no objective has an answer in every block", result.Verdict()[^1]);
    }

    [Fact]
    public void AnAllocatorThatBreaksTheMandateIsShownAndNotRanked()
    {
        var recipe = new ProblemRecipe { Constraints = Constraints.LongOnly with { MaxWeight = 0.21 } };
        var options = new HeldOutOptions
        {
            Comparison = new() { Points = 1, Allocators = [Allocator.InverseVolatility] },
        };
        var result = HeldOutComparison.Run(Market.Random(1).Scenarios(), recipe, [new Volatility()], options);
        HeldOutRecord rule = result.LeastRisk.Strategies[1];

        Assert.True(rule.Risks[0] < result.LeastRisk.Choice.Risks[0]);
        Assert.NotNull(rule.Breach);
        Assert.Contains(result.Verdict(), sentence => sentence.Contains("could not be ranked"));
    }

    // A1 is the calmest asset, but for one crash.
    [Fact]
    public void APortfolioThatRestsOnOneRowIsFound()
    {
        Market market = Market.Random(1, rows: 300);
        WorstRows Of() =>
            HeldOutComparison.Run(market.Scenarios(), new(), [new Volatility()], Few()).LeastRisk.Choice.WorstRows;
        Assert.False(Of().AreDecisive);

        market.Columns[0][41] = -0.9;
        Assert.True(Of().AreDecisive);
        Assert.Equal("42", Of().Labels[0]);
    }

    [Fact]
    public void RoundingDoesNotRankRisklessPortfolios()
    {
        Market market = Market.Random(1).With("Cash", Enumerable.Repeat(0.001, 100));
        var result = HeldOutComparison.Run(market.Scenarios(), new(), Sample.Measures("volatility,mad"), Few());

        Assert.All(result.LeastRisk.Verdicts, verdict => Assert.Single(verdict.WithinNoise));
        Assert.DoesNotContain("gives up", result.Verdict()[1]);
    }

    [Fact]
    public void EqualWeightsAreTheVerdictWhereEveryFitIsWorse()
    {
        Market market = Market.Random(1, assets: 30, rows: 40);
        var recipe = new ProblemRecipe { Constraints = Constraints.LongOnly with { MinWeight = -3, MaxWeight = 3 } };
        var result = HeldOutComparison.Run(market.Scenarios(), recipe, Sample.Measures("volatility,mad"), Few());

        Assert.StartsWith("Choose equal weights", result.Verdict()[0]);
    }

    [Fact]
    public void TheLastSentenceSaysWhetherTheChoiceChangesAtTheCommonMean()
    {
        HashSet<bool> seen = [];
        for (int seed = 0; seed < 8; seed++)
        {
            var result = HeldOutComparison.Run(
                Market.Random(seed, rows: 400).Scenarios(),
                new(),
                Sample.Measures("es:0.1,es:0.15"),
                Few()
            );
            bool reverses = result.CommonMean.Choice.Name != result.LeastRisk.Choice.Name;
            Assert.Equal(reverses, result.Verdict()[^1].Contains("the ranking reverses"));
            seen.Add(reverses);
        }

        Assert.Equal(2, seen.Count);
    }

    [Fact]
    public void AJudgeScoresEveryPortfolioAndHasNoneOfItsOwn()
    {
        Market market = Market.Random(1);
        var options = new ComparisonOptions { Points = 2, Judges = [new WorstCase()] };
        Comparison comparison = Comparison.Run(market.Problem(), Sample.Measures("volatility,es"), options);
        double[] worst = [.. comparison.LeastRisk.Portfolios.Select(each => -market.Mix(each.Weights).Min())];

        Assert.Equal(2, comparison.Frontiers.Count);
        Assert.Equal(worst, comparison.LeastRisk.Portfolios.Select(each => each.Risks[2]), Sample.Within(1e-14));
        Assert.Equal(worst.Min(), comparison.LeastRisk.RegretsOf(comparison.EqualWeights)[2].Best, 1e-14);
    }

    private static HeldOutOptions Few() => new() { Comparison = new() { Points = 1 } };

    private static Market Rows(Market market, IEnumerable<int> rows) =>
        market with
        {
            Columns = [.. market.Columns.Select(column => rows.Select(row => column[row]).ToArray())],
        };

    // The same weights to the last bit also show that the VaR search had no start from another fit.
    private static void AssertRefitted(
        Market market,
        ProblemRecipe recipe,
        HeldOutTable table,
        HeldOutRecord record,
        RiskMeasure objective,
        bool isWalk
    )
    {
        List<double> returns = [];
        List<double> shifts = [];
        double costs = 0;
        foreach ((IReadOnlyList<int> block, AssetVector held) in table.Blocks.Zip(record.Weights))
        {
            IEnumerable<int> others = Enumerable.Range(0, isWalk ? block[0] : market.Columns[0].Length).Except(block);
            PortfolioProblem problem = recipe.ProblemFor(Rows(market, others).Scenarios(), Current);
            ReturnTarget? target = table.Target is double mean ? ReturnTarget.AtLeast(mean) : null;
            Portfolio expected = problem.Optimize(objective, target);
            Assert.Equal(expected.Weights.Values.ToArray(), held.Values.ToArray());
            returns.AddRange(Rows(market, block).Mix(held));
            shifts.Add(held.Sum(weight => Math.Abs(weight.Value - record.InSample.Weights[weight.Key])) / 2);
            costs += block.Count * recipe.CostRate * problem.TurnoverOf(held).Value;
        }

        IEnumerable<double> benchmark = market.Columns[2].TakeLast(returns.Count);
        double[] excess = recipe.Benchmark is null ? [.. returns] : [.. returns.Zip(benchmark, (x, b) => x - b)];
        Assert.Equal(returns, record.Returns, Sample.Within(1e-15));
        Assert.Equal((returns.Sum() - costs) / returns.Count, record.Mean, 1e-15);
        Assert.Equal(Market.Volatility(excess), record.Risks[0], 1e-14);
        Assert.Equal(shifts.Average(), record.WeightShift, 1e-14);
    }
}
