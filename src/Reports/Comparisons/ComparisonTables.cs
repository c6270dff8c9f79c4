using PortfolioOpt.Analysis;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>The tables of a comparison, for the terminal and the report alike.</summary>
internal sealed class ComparisonTables(IReadOnlyList<NamedMeasure> measures, Units units)
{
    public static Column[] Spread(IReadOnlyList<PortfolioProfile> rows)
    {
        string OverlapRange(PortfolioProfile row)
        {
            string[] ends =
            [
                .. rows.Where(other => other != row && other.Solution is not null)
                    .Select(other => Concentration.Overlap(row.Weights, other.Weights))
                    .Order()
                    .Select(overlap => Units.Percent(overlap, 0)),
            ];
            return ends.Length == 0 ? "-"
                : ends[0] == ends[^1] ? ends[0]
                : $"{ends[0].TrimEnd('%')}-{ends[^1]}";
        }

        return
        [
            Names(rows),
            Column.Figures("Held", rows.Select(row => row.Concentration.Holdings)),
            Column.Figures("Effective", rows.Select(row => Units.Fixed(row.Concentration.EffectiveNumber, 1))),
            Column.Figures("Largest", rows.Select(row => Units.Percent(row.Concentration.LargestWeight))),
            Column.Figures("Div. ratio", rows.Select(row => Units.Fixed(row.Concentration.DiversificationRatio, 2))),
            Column.Figures("Overlap", rows.Select(OverlapRange)),
        ];
    }

    public static Column[] Overlaps(IReadOnlyList<PortfolioProfile> rows) =>
        [
            Names(rows),
            .. rows.Select(other =>
                Column.Figures(
                    other.Name,
                    rows.Select(row => Units.Percent(Concentration.Overlap(row.Weights, other.Weights), 0))
                )
            ),
        ];

    public static Column WorstScenario(IReadOnlyList<PortfolioProfile> rows, Units units) =>
        Column.Figures("Worst loss", Losses([.. rows.Select(row => row.Tail[0])], units));

    public static Column[] WorstScenarios(IReadOnlyList<PortfolioProfile> rows, int most, Units units) =>
        [
            Names(rows),
            .. Enumerable
                .Range(0, Math.Min(most, rows.Min(row => row.Tail.Count)))
                .Select(i =>
                    Column.Figures(Invariant($"No. {i + 1}"), Losses([.. rows.Select(row => row.Tail[i])], units))
                ),
        ];

    /// <summary>A row per portfolio, with its risk and, in brackets, its regret under each measure.</summary>
    public Column[] Regrets(RegretTable table, IReadOnlyList<PortfolioProfile> rows)
    {
        Column Under(NamedMeasure measure, int m)
        {
            string[] regrets = [.. rows.Select(row => Describe(table.RegretsOf(row)[m]))];
            int width = regrets.Max(regret => regret.Length);
            return Column.Figures(
                measure.Title,
                units
                    .Format(rows.Select(row => row.Risks[m]))
                    .Zip(regrets, (risk, regret) => $"{risk} {regret.PadLeft(width)}".TrimEnd())
            );
        }

        return
        [
            Names(rows),
            units.Column("Mean", rows.Select(row => row.Mean)),
            .. measures.Select(Under),
            Column.Text(
                "Status",
                rows.Select(row => row.Solution is { } solution ? PortfolioFormats.StatusOf(solution) : "")
            ),
        ];
    }

    /// <summary>A column per portfolio with the parts of its own objective, largest first.</summary>
    public Column[] Contributions(IReadOnlyList<PortfolioProfile> portfolios, int most)
    {
        AssetList assets = portfolios[0].Weights.Assets;
        double[]?[] parts =
        [
            .. portfolios.Select(each =>
                each.Contributions.First(part => part.Measure == each.Solution!.Objective).ByAsset?.Values.ToArray()
            ),
        ];
        int[] held =
        [
            .. Enumerable
                .Range(0, assets.Count)
                .Where(j => portfolios.Any(each => each.Weights.Values[j] != 0))
                .OrderByDescending(j => parts.Max(column => Math.Abs(column?[j] ?? 0))),
        ];
        (string Name, int[] Assets)[] rows =
        [
            .. held.Take(most).Select(j => (assets[j], new[] { j })),
            .. held.Length > most ? [("Others", held[most..])] : Array.Empty<(string, int[])>(),
            ("Total", held),
        ];
        Column Of(PortfolioProfile portfolio, int i)
        {
            double[] values = [.. rows.Select(row => row.Assets.Sum(j => parts[i]?[j] ?? double.NaN))];
            string[] shown = units.Format(values.Select(value => value == 0 ? double.NaN : value));
            return Column.Figures(portfolio.Name, values.Zip(shown, (value, text) => value == 0 ? "-" : text));
        }

        return [Column.Text("Asset", rows.Select(row => row.Name)), .. portfolios.Select(Of)];
    }

    private static Column Names(IReadOnlyList<PortfolioProfile> rows) =>
        Column.Text("Portfolio", rows.Select(row => row.Name));

    private static IEnumerable<string> Losses(TailScenario[] scenarios, Units units) =>
        units
            .Format(scenarios.Select(scenario => scenario.Loss))
            .Zip(scenarios, (loss, scenario) => $"{loss} ({scenario.Label})");

    private string Describe(Regret regret) =>
        !double.IsFinite(regret.Excess) ? "(n/a)"
        : regret.Excess == 0 ? "(best)"
        : double.IsNaN(regret.Relative)
            ? $"({(regret.Excess > 0 ? "+" : "")}{units.Format(regret.Excess).Replace("%", " pts", StringComparison.Ordinal)})"
        : $"({(regret.Relative > -0.005 ? "+" : "")}{Units.Percent(regret.Relative, 0)})";
}
