using PortfolioOpt.Data;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Problems on the bundled sample: 733 weekly returns of 95 synthetic stocks in ten sectors.</summary>
internal static class Sample
{
    public static ScenarioSet Whole { get; } = SampleData.Read().Scenarios;

    /// <summary>The last weeks of the first assets.</summary>
    public static ScenarioSet Part(int assets, int weeks) =>
        ScenarioSet.WrapColumns(
            Whole.Assets.Take(assets),
            RandomProblem.Columns(Whole).Take(assets).Select(column => column[^weeks..])
        );

    /// <summary>The scenarios under a named mandate, whose limits are scaled to the number of assets.</summary>
    public static PortfolioProblem Under(string mandate, ScenarioSet scenarios, SolveOptions options = null)
    {
        double equal = 1.0 / scenarios.Assets.Count;
        Constraints limits = mandate switch
        {
            "long only" => Constraints.LongOnly,
            "sectors" => new() { MaxWeight = 4 * equal, Rules = SectorRules(scenarios.Assets) },
            "130/30" => new() { MinWeight = -2 * equal, MaxLeverage = 1.6 },
            "rebalance" => new() { MaxTurnover = 0.5 },
            _ => throw new ArgumentException($"There is no mandate named {mandate}."),
        };
        return new PortfolioProblem(scenarios)
        {
            Constraints = limits,
            Current = new AssetVector(scenarios.Assets, [.. scenarios.Assets.Select(_ => equal)]),
            CostRate = mandate == "rebalance" ? 0.0005 : 0,
            Options = options ?? new(),
        };
    }

    // Each sector stays within half of its weight in the equally weighted portfolio.
    private static LinearRule[] SectorRules(AssetList assets)
    {
        LinearRule Rule(IGrouping<string, string> sector)
        {
            double neutral = (double)sector.Count() / assets.Count;
            return LinearRule.Group(sector.Key, sector, 0.5 * neutral, 1.5 * neutral);
        }

        string path = Path.Combine(Repository.Root, "data", "ukx", "ukx-synthetic-sectors.csv");
        var rows = File.ReadLines(path).Select(line => line.Split(',')).Where(row => assets.Contains(row[0]));
        return [.. Expect.Some(rows).GroupBy(row => row[1], row => row[0]).Select(Rule)];
    }
}
