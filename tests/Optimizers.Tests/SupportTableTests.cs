namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Walks every cell of the table of objectives against constraints in the docs.</summary>
public class SupportTableTests
{
    private static readonly ScenarioSet Scenarios = RandomProblem.Set([
        .. RandomProblem
            .Returns(new Random(4), 6, 120)
            .Select((column, j) => RandomProblem.WithMean(column, j == 5 ? 0.001 : 0.004 + (0.001 * j))),
    ]);

    private static readonly string[][] Table =
    [
        .. File.ReadLines(Path.Combine(Repository.Root, "docs", "mandates.md"))
            .SkipWhile(line => !line.StartsWith("| Objective |", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'))
            .Where(line => !line.Contains("---", StringComparison.Ordinal))
            .Select(line =>
                line.Trim('|').Split('|', StringSplitOptions.TrimEntries).Select(cell => cell.Trim('`')).ToArray()
            ),
    ];

    public static TheoryData<string> Objectives => [.. Table.Skip(1).Select(row => row[0])];

    [Fact]
    public void TheTableHasARowForEveryMeasure() =>
        Assert.Equal(MeasureCatalog.Names.Order(), Table.Skip(1).Select(row => row[0]).Order());

    [Theory]
    [MemberData(nameof(Objectives))]
    public void EachCellSaysWhatHappens(string name)
    {
        var objective = MeasureCatalog.Parse(name);
        foreach (var (column, cell) in Table[0].Zip(Table.Single(row => row[0] == name)).Skip(1))
        {
            if (cell == "refused")
            {
                Assert.Contains(
                    objective is ValueAtRisk ? "VaR" : objective.Title,
                    Assert.Throws<InputException>(() => Solve(objective, column)).Message
                );
                continue;
            }

            var (portfolio, holds) = Solve(objective, column);

            Assert.True(holds, $"{name}, {column}");
            Assert.True(portfolio.LowerBound <= portfolio.Risk);
            Assert.True(
                cell == "searched" || (cell == "proven" && portfolio.Status == SolveStatus.Optimal),
                $"{name}, {column}"
            );
        }
    }

    private static (Portfolio Portfolio, bool Holds) Solve(RiskMeasure objective, string column)
    {
        var free = new PortfolioProblem(Scenarios);
        var current = new AssetVector(["S1", "S5"], [0.5, 0.5]);
        double tail = 1.03 * free.Optimize(new ExpectedShortfall(0.1)).Risk;
        (Portfolio, bool) Under(Constraints limits, Func<Portfolio, bool> holds, double cost = 0, bool exact = false) =>
            new PortfolioProblem(Scenarios)
            {
                Constraints = limits,
                Current = current,
                CostRate = cost,
                Options = new() { Exact = exact },
            }.Optimize(objective)
                is var found
                ? (found, holds(found))
                : default;
        bool IsSparse(Portfolio p) =>
            p.Weights.Count(w => w.Value != 0) <= 2 && p.Weights.All(w => w.Value is 0 or > 0.3 - 1e-9);
        double Turnover(Portfolio p) => p.Weights.Sum(w => Math.Abs(w.Value - (w.Key is "S1" or "S5" ? 0.5 : 0)));

        return column switch
        {
            "Bounds, rules" => Under(
                new() { MaxWeight = 0.3, Rules = [LinearRule.Group("G", ["S1", "S2"], min: 0.55)] },
                p => p.Weights["S1"] + p.Weights["S2"] > 0.55 - 1e-9 && p.Weights.All(w => w.Value < 0.3 + 1e-9)
            ),
            "Leverage" => Under(Constraints.AllowShort with { MaxLeverage = 1.1 }, p =>
                p.Weights.Sum(w => Math.Abs(w.Value)) < 1.1 + 1e-9
            ),
            "Turnover, costs" => Under(
                new() { MaxTurnover = 0.3 },
                p =>
                    Turnover(p) < 0.3 + 1e-9
                    && Math.Abs(p.Mean + (0.001 * Turnover(p)) - free.MeanOf(p.Weights)) < 1e-14,
                cost: 0.001
            ),
            "Benchmark" => new PortfolioProblem(Scenarios, "S6").Optimize(objective) is var tracker
                ? (
                    tracker,
                    Math.Abs(
                        tracker.Risk
                            - free.RiskOf(objective, new AssetVector(Scenarios.Assets, [.. tracker.Weights.Values, -1]))
                    ) < 1e-9
                )
                : default,
            "Risk limits" => Under(new() { RiskLimits = [new(new ExpectedShortfall(0.1), tail)] }, p =>
                free.RiskOf(new ExpectedShortfall(0.1), p.Weights) < tail + 1e-9
            ),
            "Holdings" => Under(new() { MaxAssets = 2, MinHolding = 0.3 }, IsSparse),
            "Holdings, exact" => Under(new() { MaxAssets = 2, MinHolding = 0.3 }, IsSparse, exact: true),
            "Goals" => free.Optimize(objective, Goal.Utility(0.1)) is var chosen
            && free.Optimize(objective) is var least
                ? (chosen, chosen.Mean - (0.1 * chosen.Risk) >= least.Mean - (0.1 * least.Risk) - 1e-9)
                : default,
            _ => throw new ArgumentException($"The table has an unknown column, {column}."),
        };
    }
}
