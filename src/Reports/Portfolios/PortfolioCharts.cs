using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>The sections of a report that chart frontiers, their weights and their loss tails.</summary>
internal sealed class PortfolioCharts(PortfolioProblem problem, PortfolioFormats formats)
{
    private const int MostTailPoints = 400;

    private readonly Units units = formats.Units;

    public void WriteFrontiers(HtmlPage page, IReadOnlyList<Answer> frontiers, PortfolioProfile? yardstick = null)
    {
        page.Heading("Frontiers");
        page.Paragraph("Each panel judges every portfolio by one measure: further left is less risk.");
        page.Hint(
            "Click a point, or choose it in the tables below, to pin it and copy or save all its weights. "
                + "Click a name in a legend to hide its curve. Drag to zoom, and double-click to go back."
        );
        var pins = new FrontierPins(problem.Assets, frontiers, formats);
        Chart JudgedBy(int measure) => new FrontierChart(problem, formats, pins, measure).Draw(frontiers, yardstick);
        page.PinnableCharts(formats.Measures.Select((_, m) => JudgedBy(m)), pins.Tables, pins.Json());
    }

    public void WriteWeights(HtmlPage page, IReadOnlyList<Answer> frontiers)
    {
        Answer[] curves = [.. frontiers.Where(frontier => frontier.ByMean().Count() > 1)];
        if (curves.Length == 0)
        {
            return;
        }

        double Size(int j) =>
            curves.Sum(frontier => frontier.Points.Average(point => Math.Abs(point.Portfolio.Weights.Values[j])));
        var chart = new WeightChart(problem.Assets, Size);
        double[] means =
        [
            .. curves.SelectMany(frontier => frontier.Points).Select(point => ShownMean(point.Portfolio)),
        ];
        var axis = new Axis($"Mean ({units.Label})") { Range = (means.Min(), means.Max()) };
        page.Heading("Weights along each frontier");
        page.Charts(curves.Select(frontier => Weights(chart, axis, frontier)));
    }

    public void WriteTails(HtmlPage page, IReadOnlyList<ScoredPortfolio> portfolios, PortfolioProfile? yardstick = null)
    {
        if (problem.Scenarios is not { } scenarios)
        {
            return;
        }

        double[] tailProbabilities = TailProbabilities();
        IEnumerable<ChartPoint> Tail(string name, AssetVector weights) =>
            TailPoints(name, TailScenario.Of(scenarios, weights, 2 * tailProbabilities.Max()));

        List<Series> tails = [];
        if (yardstick is not null)
        {
            string name = yardstick.Name;
            tails.Add(new Series(name, Mark.Steps, SeriesStyle.Yardstick, Tail(name, yardstick.Weights)));
        }

        foreach (ScoredPortfolio each in portfolios)
        {
            string name = $"{each.Objective.Title} portfolio";
            tails.Add(
                new Series(name, Mark.Steps, formats.StyleOf(each.Objective), Tail(name, each.Portfolio.Weights))
            );
        }

        var x = new Axis("Share of scenarios, worst first (%)");
        var y = new Axis($"Loss ({units.Label})");
        double[] guides = Array.ConvertAll(tailProbabilities, alpha => 100 * alpha);
        page.Heading("Loss tails");
        page.Paragraph(
            "The worst losses of each portfolio, in order. VaR is the height of a curve at "
                + "the tail probability (the vertical line), and ES is the mean height to the left of there."
        );
        page.Charts(new Chart("Losses, worst first", x, y, tails) { Guides = guides });
    }

    private double ShownMean(Portfolio portfolio) => portfolio.Mean * units.Scale;

    private Chart Weights(WeightChart chart, Axis means, Answer frontier)
    {
        string[] HoverLines(Portfolio point) =>
            [$"Mean {units.Format(point.Mean)}", .. WeightTable.HoverLines(point.Weights)];

        Portfolio[] points = [.. frontier.ByMean().Select(point => point.Portfolio)];
        return chart.Draw(
            $"{frontier.Objective.Title} portfolios",
            means,
            path: [.. points.Select(point => (ShownMean(point), point.Weights))],
            formats.StyleOf(frontier.Objective),
            hovers: points.Select(point => (ShownMean(point), HoverLines(point)))
        );
    }

    private double[] TailProbabilities()
    {
        IEnumerable<TailMeasure> tails = formats.Measures.Select(each => each.Measure).OfType<TailMeasure>();
        return [.. tails.Select(tail => tail.Alpha).DefaultIfEmpty(TailMeasure.DefaultAlpha).Distinct()];
    }

    // Each loss against the probability of it or a worse one. A long tail is thinned, but keeps both ends.
    private List<ChartPoint> TailPoints(string name, IReadOnlyList<TailScenario> tail)
    {
        int stride = 1 + (tail.Count / MostTailPoints);
        double probability = 0;
        List<ChartPoint> points = [];
        foreach ((int i, TailScenario scenario) in tail.Index())
        {
            probability += scenario.Probability;
            if (i % stride == 0 || i == tail.Count - 1)
            {
                string loss = $"{scenario.Label}: loss {units.Format(scenario.Loss)}";
                points.Add(new ChartPoint(100 * probability, scenario.Loss * units.Scale, name, loss));
            }
        }

        // The first step starts at the axis.
        points.Insert(0, points[0] with { X = 0 });
        return points;
    }
}
