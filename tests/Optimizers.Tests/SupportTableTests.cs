namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Walks every cell of the table of objectives against constraints in the docs.</summary>
public class SupportTableTests
{
    private const double RiskAversion = 0.1;

    // The last asset, which serves as the benchmark, has the lowest mean.
    private static readonly ScenarioSet Scenarios = RandomProblem.Set(
        RandomProblem.ReturnsWithMeans(4, 6, 120, j => j == 5 ? 0.001 : 0.004 + (0.001 * j))
    );

    private static readonly string[][] Table =
    [
        .. File.ReadLines(Path.Combine(Repository.Root, "docs", "mandates.md"))
            .SkipWhile(line => !line.StartsWith("| Objective |", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'))
            .Where(line => !line.Contains("---", StringComparison.Ordinal))
            .Select(line => line.Replace("`", "").Trim('|').Split('|', StringSplitOptions.TrimEntries)),
    ];

    public static TheoryData<string> Objectives => [.. MeasureCatalog.Names];

    [Fact]
    public void TheTableHasAFullRowForEveryMeasure()
    {
        Assert.Equal(MeasureCatalog.Names.Order(), Table.Skip(1).Select(row => row[0]).Order());
        Assert.All(Table, row => Assert.Equal(Table[0].Length, row.Length));
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void EachCellSaysWhatHappens(string name)
    {
        var objective = MeasureCatalog.Parse(name);
        foreach (var (column, cell) in Expect.Some(Table[0].Zip(Table.Single(row => row[0] == name)).Skip(1)))
        {
            string context = $"{name}, {column}";
            if (cell == "refused")
            {
                Expect.Refused(objective is ValueAtRisk ? "VaR" : objective.Title, () => Solve(objective, column));
                continue;
            }

            var portfolio = Solve(objective, column);

            AssertFigures(column, portfolio, context);
            AssertBoundIsTrue(column, portfolio, context);
            if (portfolio.Status == SolveStatus.Optimal)
            {
                Assert.True(cell is "proven" or "searched", context);
                Close.To(portfolio.Risk, portfolio.LowerBound, 1e-7, 1e-9, context);
            }
            else
            {
                Assert.True(cell == "searched", context);
                Assert.Contains(portfolio.Notes, note => note.Contains("not proven", StringComparison.Ordinal));
            }
        }
    }

    private static Portfolio Solve(RiskMeasure objective, string column) =>
        column switch
        {
            "Benchmark" => new PortfolioProblem(Scenarios, "S6").Optimize(objective),
            "Goals" => ProblemOf(column).Optimize(objective, Goal.Utility(RiskAversion)),
            _ => ProblemOf(column).Optimize(objective),
        };

    // A benchmark is given as the excess returns on which its risk is measured.
    private static PortfolioProblem ProblemOf(string column)
    {
        static PortfolioProblem Under(Constraints limits, double costRate = 0, bool exact = false) =>
            new(Scenarios)
            {
                Constraints = limits,
                Current = new AssetVector(["S1", "S5"], [0.5, 0.5]),
                CostRate = costRate,
                Options = new() { Exact = exact },
            };
        static RiskLimit NearItsLeast(RiskMeasure measure) => new(measure, 1.03 * Under(new()).Optimize(measure).Risk);

        var twoHoldings = new Constraints { MaxAssets = 2, MinHolding = 0.3 };
        var group = LinearRule.Group("G", ["S1", "S2"], min: 0.55);
        return column switch
        {
            "Bounds, rules" => Under(new() { MaxWeight = 0.3, Rules = [group] }),
            "Leverage" => Under(Constraints.AllowShort with { MaxLeverage = 1.1 }),
            "Turnover, costs" => Under(new() { MaxTurnover = 0.3 }, costRate: 0.001),
            "Benchmark" => new(RandomProblem.Set(PlainLoops.ExcessOverLast(Scenarios))),
            "Risk limits" => Under(new() { RiskLimits = [NearItsLeast(new ExpectedShortfall(0.1))] }),
            "Holdings" => Under(twoHoldings),
            "Holdings, exact" => Under(twoHoldings, exact: true),
            "Goals" => new(Scenarios),
            _ => throw new ArgumentException($"The table has an unknown column, {column}."),
        };
    }

    private static void AssertFigures(string column, Portfolio portfolio, string context)
    {
        static double Utility(Portfolio point) => point.Mean - (RiskAversion * point.Risk);

        var problem = ProblemOf(column);
        double[] weights = [.. portfolio.Weights.Values];
        double benchmarkMean = column == "Benchmark" ? PlainLoops.Means(Scenarios)[^1] : 0;
        Assert.True(PlainLoops.Comply(problem, weights, slack: 1e-9), context);
        Close.To(PlainLoops.Mean(problem, weights) + benchmarkMean, portfolio.Mean, 0, 1e-14, context);
        Close.To(new PlainRisk(problem.Scenarios, weights).Of(portfolio.Objective), portfolio.Risk, 0, 1e-9, context);
        if (column == "Goals")
        {
            Assert.True(Utility(portfolio) >= Utility(problem.Optimize(portfolio.Objective)) - 1e-9, context);
        }
    }

    // The library never states a bound above its own portfolio's risk, so the bound is held to other portfolios.
    private static void AssertBoundIsTrue(string column, Portfolio portfolio, string context)
    {
        var problem = ProblemOf(column);
        double leastMean = column == "Goals" ? portfolio.Mean : double.NegativeInfinity;
        bool Qualifies(double[] weights) =>
            PlainLoops.Comply(problem, weights, slack: 1e-12) && PlainLoops.Mean(problem, weights) >= leastMean - 1e-15;

        // A goal may be met best by the asset of the highest mean, which has no rival but itself.
        double[] answer = [.. portfolio.Weights.Values];
        var rivals = Transfers(answer).Where(Qualifies).ToList();
        Assert.True(rivals.Count > 0 || (column == "Goals" && answer[4] > 1 - 1e-9), $"{context}: no rival");
        foreach (double[] rival in rivals)
        {
            double risk = portfolio.Objective.Evaluate(problem.Scenarios.OutcomesOf(rival));
            Assert.True(portfolio.LowerBound <= risk + 1e-9, $"{context}: a risk of {risk} is below the bound.");
        }
    }

    // The portfolios that move a part or the whole of one holding to another asset.
    private static IEnumerable<double[]> Transfers(double[] weights)
    {
        int[] assets = [.. Enumerable.Range(0, weights.Length)];
        foreach (int seller in assets.Where(j => weights[j] != 0))
        {
            foreach (int buyer in assets.Where(j => j != seller))
            {
                foreach (double share in new[] { 0.001, 0.02, 0.3, 1 })
                {
                    double[] moved = [.. weights];
                    moved[seller] -= share * weights[seller];
                    moved[buyer] += share * weights[seller];
                    yield return moved;
                }
            }
        }
    }
}
