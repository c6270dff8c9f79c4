using System.Text.Json;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>The frontiers of the objectives that have one.</summary>
internal sealed class FrontierResult(
    PortfolioProblem problem,
    IReadOnlyList<Answer> frontiers,
    PortfolioFormats formats
) : IResult, IReport
{
    private const int PointsWithWeights = 6;
    private const int AssetsShown = 12;

    public string Title => "Efficient frontiers";

    public void WriteReport(HtmlPage page)
    {
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        var charts = new PortfolioCharts(problem, formats);
        charts.WriteFrontiers(page, frontiers);

        ScoredPortfolio[] least =
        [
            .. frontiers.Select(frontier => frontier.Points.MinBy(point => point.Portfolio.Risk)!),
        ];
        page.Heading("The point of least risk on each frontier");
        page.Paragraph(formats.Units.Caption);
        page.Table([Column.Text("Objective", least.Select(point => point.Objective.Title)), .. formats.Columns(least)]);
        formats.Mandate.WriteText(page, page.Subheading, least);
        charts.WriteWeights(page, frontiers);
        charts.WriteTails(page, least);
    }

    public void WriteText(IPage page)
    {
        page.Paragraph($"{formats.Units.Caption} CSV and JSON hold every weight.");
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        foreach ((NamedMeasure objective, IReadOnlyList<ScoredPortfolio> points, _) in frontiers)
        {
            page.Heading($"{objective.Title} frontier");
            page.Table([Column.Figures("Point", Enumerable.Range(1, points.Count)), .. formats.Columns(points)]);

            IEnumerable<int> spread = Enumerable
                .Range(0, PointsWithWeights)
                .Select(i => i * (points.Count - 1) / (PointsWithWeights - 1))
                .Distinct();
            page.Heading($"Weights along the {objective.Title} frontier");
            page.Table(
                WeightTable.Of(
                    [.. spread.Select(i => (Invariant($"Point {i + 1}"), points[i].Portfolio.Weights))],
                    AssetsShown
                )
            );
            formats.Mandate.WriteText(
                page,
                page.Heading,
                [.. spread.Select(i => (Invariant($"Point {i + 1}"), points[i].Portfolio))]
            );
        }
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, [.. frontiers.SelectMany(frontier => frontier.Points)]);

    public void WriteJson(Utf8JsonWriter json) => formats.WriteFrontiers(json, frontiers);
}
