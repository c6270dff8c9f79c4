using PortfolioOpt.Analysis;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>The tables of a comparison, for the terminal and the report alike.</summary>
internal sealed class ComparisonTables(IReadOnlyList<NamedMeasure> measures, Units units)
{
    // A relative regret above this rounds to 0% or more, and gets a plus sign.
    private const double RoundsToZero = -0.005;

    /// <summary>A row per portfolio, with how widely it spreads its weight.</summary>
    public static Column[] Diversification(IReadOnlyList<PortfolioProfile> rows) =>
        [
            Names(rows),
            Column.Figures("Held", rows.Select(row => row.Concentration.Holdings)),
            Column.Figures("Effective", rows.Select(row => Units.Fixed(row.Concentration.EffectiveNumber, 1))),
            Column.Figures("Largest", rows.Select(row => Units.Percent(row.Concentration.LargestWeight))),
            Column.Figures("Div. ratio", rows.Select(row => Units.Fixed(row.Concentration.DiversificationRatio, 2))),
            Column.Figures("Overlap", rows.Select(row => OverlapRange(row, rows))),
        ];

    /// <summary>The weight that each portfolio holds in common with each other.</summary>
    public static Column[] Overlaps(IReadOnlyList<PortfolioProfile> rows)
    {
        Column With(PortfolioProfile other) =>
            Column.Figures(other.Name, rows.Select(row => Units.Percent(Overlap(row, other), 0)));
        return [Names(rows), .. rows.Select(With)];
    }

    public Column WorstScenario(IReadOnlyList<PortfolioProfile> rows) => Losses("Worst loss", rows, rank: 0);

    public Column[] WorstScenarios(IReadOnlyList<PortfolioProfile> rows, int most)
    {
        IEnumerable<int> ranks = Enumerable.Range(0, Math.Min(most, rows.Min(row => row.Tail.Count)));
        return [Names(rows), .. ranks.Select(rank => Losses(Invariant($"No. {rank + 1}"), rows, rank))];
    }

    /// <summary>A row per portfolio, with its risk and, in brackets, its regret under each measure.</summary>
    public Column[] Regrets(RegretTable table, IReadOnlyList<PortfolioProfile> rows, IEnumerable<RiskScores> scores)
    {
        Column Under(NamedMeasure measure, int m)
        {
            string[] risks = units.Format(rows.Select(row => row.Risks[m]));
            string[] regrets = [.. rows.Select(row => $"({Describe(table.RegretsOf(row)[m])})")];
            int width = regrets.Max(regret => regret.Length);
            return Column.Figures(
                measure.Title,
                risks.Zip(regrets, (risk, regret) => $"{risk} {regret.PadLeft(width)}")
            );
        }

        return
        [
            Names(rows),
            units.Column("Mean", rows.Select(row => row.Mean)),
            .. new DrawdownFormats(measures, units).Beside(Under, scores),
            .. Proofs(rows),
        ];
    }

    /// <summary>What is proven about each portfolio.</summary>
    public Column[] Proofs(IReadOnlyList<PortfolioProfile> rows) =>
        [
            Column.Text("Status", rows.Select(StatusOf)),
            .. BoundFormats.Columns(units, [.. rows.Select(row => row.Solution)]),
        ];

    /// <summary>A column per portfolio with each asset's part in its own objective, largest first.</summary>
    public Column[] Contributions(IReadOnlyList<PortfolioProfile> portfolios, int most)
    {
        AssetList assets = portfolios[0].Weights.Assets;
        double[]?[] parts = [.. portfolios.Select(OwnContributions)];
        bool IsHeld(int j) => portfolios.Any(each => each.Weights.Values[j] != 0);
        double Size(int j) => parts.Max(column => Math.Abs(column?[j] ?? 0));
        int[] held = [.. Enumerable.Range(0, assets.Count).Where(IsHeld).OrderByDescending(Size)];

        List<(string Name, int[] Assets)> rows = [.. held.Take(most).Select(j => (assets[j], new[] { j }))];
        if (held.Length > most)
        {
            rows.Add(("Others", held[most..]));
        }

        rows.Add(("Total", held));
        Column PartsOf(PortfolioProfile portfolio, int i)
        {
            double[] values = [.. rows.Select(row => row.Assets.Sum(j => parts[i]?[j] ?? double.NaN))];
            IEnumerable<string> cells = values.Zip(units.Format(values), (value, text) => value == 0 ? "-" : text);
            return Column.Figures(portfolio.Name, cells);
        }

        return [Column.Text("Asset", rows.Select(row => row.Name)), .. portfolios.Select(PartsOf)];
    }

    private static Column Names(IReadOnlyList<PortfolioProfile> rows) =>
        Column.Text("Portfolio", rows.Select(row => row.Name));

    private static string StatusOf(PortfolioProfile row) =>
        row.Solution is { } solution ? PortfolioFormats.StatusOf(solution) : "";

    private static double[]? OwnContributions(PortfolioProfile portfolio) =>
        portfolio.Contributions.First(each => each.Measure == portfolio.Solution!.Objective).ByAsset?.Values.ToArray();

    private static double Overlap(PortfolioProfile first, PortfolioProfile second) =>
        Concentration.Overlap(first.Weights, second.Weights);

    // From the least to the largest overlap with another objective's portfolio, such as 35-60%.
    private static string OverlapRange(PortfolioProfile row, IReadOnlyList<PortfolioProfile> all)
    {
        IEnumerable<PortfolioProfile> others = all.Where(other => other != row && other.Solution is not null);
        double[] overlaps = [.. others.Select(other => Overlap(row, other)).Order()];
        if (overlaps.Length == 0)
        {
            return "-";
        }

        string least = Units.Percent(overlaps[0], 0);
        string largest = Units.Percent(overlaps[^1], 0);
        return least == largest ? least : $"{least.TrimEnd('%')}-{largest}";
    }

    // Each portfolio's loss at this rank in its tail, with the label of the scenario.
    private Column Losses(string header, IReadOnlyList<PortfolioProfile> rows, int rank)
    {
        string[] losses = units.Format(rows.Select(row => row.Tail[rank].Loss));
        return Column.Figures(header, losses.Zip(rows, (loss, row) => $"{loss} ({row.Tail[rank].Label})"));
    }

    // As a share of the least risk where that is positive, and otherwise as a difference.
    private string Describe(Regret regret)
    {
        if (!double.IsFinite(regret.Excess))
        {
            return "n/a";
        }

        if (regret.Excess == 0)
        {
            return "best";
        }

        if (double.IsNaN(regret.Relative))
        {
            string difference = units.Format(regret.Excess).Replace("%", " pts", StringComparison.Ordinal);
            return regret.Excess > 0 ? $"+{difference}" : difference;
        }

        string share = Units.Percent(regret.Relative, 0);
        return regret.Relative > RoundsToZero ? $"+{share}" : share;
    }
}
