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
    private const int CornersInTable = 60;
    private const int CornersInChart = 400;

    public string Title => "Efficient frontiers";

    /// <summary>Whether the points are corners, of which tables and charts show only so many.</summary>
    public bool AreCorners { get; init; }

    public void WriteReport(HtmlPage page)
    {
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        var charts = new PortfolioCharts(problem, formats);
        Answer[] drawn = [.. frontiers.Select(Drawn)];
        charts.WriteFrontiers(page, drawn);
        foreach ((Answer whole, Answer part) in frontiers.Zip(drawn))
        {
            WriteOmission(page, "The charts show", part.Points.Count, whole);
        }

        ScoredPortfolio[] least = [.. frontiers.Select(each => each.Points.MinBy(point => point.Portfolio.Risk)!)];
        page.Heading("The point of least risk on each frontier");
        page.Paragraph(formats.Units.Caption);
        page.Table(formats.ByObjective(least));
        formats.Mandate.WriteText(page, page.Subheading, least);
        charts.WriteWeights(page, drawn);
        charts.WriteTails(page, least);
    }

    public void WriteText(IPage page)
    {
        page.Paragraph($"{formats.Units.Caption} CSV and JSON hold every weight.");
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        foreach (Answer frontier in frontiers)
        {
            NamedMeasure objective = frontier.Objective;
            IReadOnlyList<ScoredPortfolio> points = frontier.Points;
            int[] listed = IndicesShown(points, CornersInTable);
            Column numbers = Column.Figures("Point", listed.Select(i => i + 1));
            page.Heading($"{objective.Title} frontier");
            page.Table([numbers, .. formats.Columns([.. listed.Select(i => points[i])])]);
            WriteOmission(page, "The table shows", listed.Length, frontier);

            (string Title, Portfolio Portfolio)[] shown =
            [
                .. EvenlySpaced(listed).Select(i => (Invariant($"Point {i + 1}"), points[i].Portfolio)),
            ];
            page.Heading($"Weights along the {objective.Title} frontier");
            page.Table(WeightTable.Of([.. shown.Select(point => (point.Title, point.Portfolio.Weights))], AssetsShown));
            formats.Mandate.WriteText(page, page.Heading, shown);
        }
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, [.. frontiers.SelectMany(frontier => frontier.Points)]);

    public void WriteJson(Utf8JsonWriter json) => formats.WriteFrontiers(json, frontiers);

    // A few points from the first to the last.
    private static IEnumerable<int> EvenlySpaced(int[] indices) =>
        Enumerable
            .Range(0, PointsWithWeights)
            .Select(i => indices[i * (indices.Length - 1) / (PointsWithWeights - 1)])
            .Distinct();

    private static void WriteOmission(IPage page, string opening, int shown, Answer frontier)
    {
        if (shown < frontier.Points.Count)
        {
            page.Paragraph(
                Invariant(
                    $"{opening} {shown} of the {frontier.Points.Count:N0} corners of {frontier.Objective.Title}. "
                ) + "CSV and JSON hold them all."
            );
        }
    }

    private int[] IndicesShown(IReadOnlyList<ScoredPortfolio> points, int mostCorners) =>
        AreCorners ? CornerSample.Of(points, mostCorners) : [.. Enumerable.Range(0, points.Count)];

    private Answer Drawn(Answer frontier) =>
        frontier with
        {
            Points = [.. IndicesShown(frontier.Points, CornersInChart).Select(i => frontier.Points[i])],
        };
}
