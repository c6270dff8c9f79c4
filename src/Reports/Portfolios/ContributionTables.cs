using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>A table per portfolio: each holding's weight beside its part in the risk under every measure.</summary>
internal sealed class ContributionTables(PortfolioProblem problem, PortfolioFormats formats)
{
    private const int AssetsShown = 10;

    public void Write(HtmlPage page, IReadOnlyList<ScoredPortfolio> portfolios)
    {
        page.Heading("Where the risk comes from");
        page.Paragraph(
            "A holding's part in a risk is its weight times the change in that risk per unit of its weight "
                + $"({formats.Units.Label}). A negative part is a hedge. The largest parts in the objective come first."
        );
        foreach (ScoredPortfolio each in portfolios)
        {
            Write(page, each);
        }
    }

    // Each of the first assets has a row, the rest share one, and the last is their total.
    private List<(string Name, int[] Assets)> Rows(int[] held)
    {
        int shown = held.Length - 1 > AssetsShown ? AssetsShown : held.Length;
        List<(string Name, int[] Assets)> rows = [.. held[..shown].Select(j => (problem.Assets[j], new[] { j }))];
        if (shown < held.Length)
        {
            rows.Add((Invariant($"{held.Length - shown} others"), held[shown..]));
        }

        rows.Add(("Total", held));
        return rows;
    }

    private void Write(HtmlPage page, ScoredPortfolio scored)
    {
        AssetVector weights = scored.Portfolio.Weights;
        var parts = formats
            .Measures.Select(each => (each.Title, Split: RiskContributions.Of(problem, each.Measure, weights)))
            .ToList();
        AssetVector own = parts.Find(each => each.Title == scored.Objective.Title).Split.ByAsset ?? weights;
        IEnumerable<int> held = Enumerable.Range(0, weights.Count).Where(j => weights.Values[j] != 0);
        List<(string Name, int[] Assets)> rows = Rows([.. held.OrderByDescending(j => Math.Abs(own.Values[j]))]);
        IEnumerable<double> ByRow(AssetVector? values) =>
            rows.Select(row => row.Assets.Sum(j => values is null ? double.NaN : values.Values[j]));

        page.Subheading($"{scored.Objective.Title} portfolio");
        page.Table([
            Column.Text("Asset", rows.Select(row => row.Name)),
            Column.Figures("Weight", ByRow(weights).Select(weight => Units.Percent(weight))),
            .. parts.Select(each => formats.Units.Column(each.Title, ByRow(each.Split.ByAsset))),
        ]);
        foreach ((string title, RiskContributions split) in parts.Where(each => !each.Split.SumToRisk))
        {
            page.Paragraph(
                split.ByAsset is null
                    ? $"{title} cannot be split here: it is infinite, or has no slope at these weights."
                    : $"The parts of {title} do not add up to it, since it does not double with the position."
            );
        }
    }
}
