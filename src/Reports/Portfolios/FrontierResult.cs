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

        ScoredPortfolio[] least = [.. frontiers.Select(each => each.Points.MinBy(point => point.Portfolio.Risk)!)];
        page.Heading("The point of least risk on each frontier");
        page.Paragraph(formats.Units.Caption);
        page.Table(formats.ByObjective(least));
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

            (string Title, Portfolio Portfolio)[] shown = EvenlySpaced(points);
            page.Heading($"Weights along the {objective.Title} frontier");
            page.Table(WeightTable.Of([.. shown.Select(point => (point.Title, point.Portfolio.Weights))], AssetsShown));
            formats.Mandate.WriteText(page, page.Heading, shown);
        }
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, [.. frontiers.SelectMany(frontier => frontier.Points)]);

    public void WriteJson(Utf8JsonWriter json) => formats.WriteFrontiers(json, frontiers);

    // A few points from the first to the last.
    private static (string Title, Portfolio Portfolio)[] EvenlySpaced(IReadOnlyList<ScoredPortfolio> points)
    {
        IEnumerable<int> indices = Enumerable
            .Range(0, PointsWithWeights)
            .Select(i => i * (points.Count - 1) / (PointsWithWeights - 1))
            .Distinct();
        return [.. indices.Select(i => (Invariant($"Point {i + 1}"), points[i].Portfolio))];
    }
}
