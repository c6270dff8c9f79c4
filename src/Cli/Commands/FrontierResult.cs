using System.Text.Json;

namespace PortfolioOpt.Cli.Commands;

/// <summary>The frontiers of the objectives that have one.</summary>
internal sealed class FrontierResult(IReadOnlyList<Answer> frontiers, PortfolioFormats formats) : IResult
{
    private const int PointsWithWeights = 6, AssetsShown = 12;

    public void WriteText(IPage page)
    {
        page.Paragraph($"{formats.Units.Caption} CSV and JSON hold every weight.");
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        foreach ((NamedMeasure objective, IReadOnlyList<ScoredPortfolio> points, _) in frontiers)
        {
            page.Heading($"{objective.Title} frontier");
            page.Table([Column.Figures("Point", Enumerable.Range(1, points.Count)), .. formats.Columns(points)]);

            IEnumerable<int> spread = Enumerable.Range(0, PointsWithWeights).Select(i => i * (points.Count - 1) / (PointsWithWeights - 1)).Distinct();
            page.Heading($"Weights along the {objective.Title} frontier");
            page.Table(WeightTable.Of([.. spread.Select(i => (Invariant($"Point {i + 1}"), points[i].Portfolio.Weights))], AssetsShown));
        }
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, [.. frontiers.SelectMany(frontier => frontier.Points)]);

    public void WriteJson(Utf8JsonWriter json) => formats.WriteFrontiers(json, frontiers);
}
