using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>The charts of frontiers, their weights and their loss tails.</summary>
internal sealed class PortfolioCharts(PortfolioProblem problem, PortfolioFormats formats)
{
    private const int HoldingsOnHover = 8;
    private const int MostTailPoints = 400;

    // An asset with a mean near 0 has a Foster-Hart riskiness far beyond any frontier's, and would flatten the panel.
    private const double FurthestAsset = 5;

    // The ratio of the largest risk to the least from which a logarithmic axis shows more.
    private const double WideRange = 4;

    private readonly Units units = formats.Units;

    public static string[] Holdings(AssetVector weights) =>
        [.. WeightTable.Largest(weights, HoldingsOnHover).Select(row => $"{row.Weight}  {row.Asset}")];

    public void WriteFrontiers(HtmlPage page, IReadOnlyList<Answer> frontiers, PortfolioProfile? yardstick = null)
    {
        page.Heading("Frontiers");
        page.Paragraph(
            "Each panel judges every portfolio by one measure: further left is less risk. "
                + "Hover over a point for its holdings; drag to zoom, double-click to go back."
        );
        page.Charts(formats.Measures.Select((_, m) => Panel(m, frontiers, yardstick)));
    }

    public void WriteWeights(HtmlPage page, IReadOnlyList<Answer> frontiers)
    {
        Answer[] curves =
        [
            .. frontiers.Where(frontier => frontier.Points.DistinctBy(point => point.Portfolio.Mean).Count() > 1),
        ];
        if (curves.Length == 0)
        {
            return;
        }

        double Size(int j) =>
            curves.Sum(frontier => frontier.Points.Average(point => Math.Abs(point.Portfolio.Weights.Values[j])));
        int[] named =
        [
            .. Enumerable
                .Range(0, problem.Assets.Count)
                .Where(j => Size(j) > 0)
                .OrderByDescending(Size)
                .Take(Ink.AssetCount),
        ];
        page.Heading("Weights along each frontier");
        double[] means =
        [
            .. curves.SelectMany(frontier => frontier.Points, (_, point) => point.Portfolio.Mean * units.Scale),
        ];
        page.Charts(curves.Select(frontier => Weights(frontier, named, (means.Min(), means.Max()))));
    }

    public void WriteTails(HtmlPage page, IReadOnlyList<ScoredPortfolio> portfolios, PortfolioProfile? yardstick = null)
    {
        if (problem.Scenarios is not { } scenarios)
        {
            return;
        }

        double[] levels =
        [
            .. formats
                .Measures.Select(each => each.Measure)
                .OfType<TailMeasure>()
                .Select(tail => tail.Alpha)
                .DefaultIfEmpty(TailMeasure.DefaultAlpha)
                .Distinct(),
        ];
        Series Tail(string name, Ink ink, AssetVector weights)
        {
            IReadOnlyList<TailScenario> tail = TailScenario.Of(scenarios, weights, 2 * levels.Max());
            int stride = 1 + (tail.Count / MostTailPoints);
            double share = 0;
            ChartPoint[] points =
            [
                .. tail.Select(scenario => (Scenario: scenario, Share: share += scenario.Probability))
                    .Where((_, i) => i % stride == 0 || i == tail.Count - 1)
                    .Select(each => new ChartPoint(
                        100 * each.Share,
                        each.Scenario.Loss * units.Scale,
                        name,
                        $"{each.Scenario.Label}: loss {units.Format(each.Scenario.Loss)}"
                    )),
            ];
            return new Series(name, Mark.Steps, ink, [points[0] with { X = 0 }, .. points]);
        }

        page.Heading("Loss tails");
        page.Paragraph(
            "The worst losses of each portfolio of least risk, in order. VaR is the height of a curve at "
                + "the tail probability (the vertical line), and ES is the mean height to the left of there."
        );
        page.Charts(
            new Chart(
                "Losses, worst first",
                new Axis("Share of scenarios, worst first (%)"),
                new Axis($"Loss ({units.Label})"),
                [
                    .. yardstick is null ? [] : (Series[])[Tail(yardstick.Name, Ink.Yardstick, yardstick.Weights)],
                    .. portfolios.Select(each =>
                        Tail($"{each.Objective.Title} portfolio", InkOf(each.Objective), each.Portfolio.Weights)
                    ),
                ]
            )
            {
                Guides = Array.ConvertAll(levels, level => 100 * level),
            }
        );
    }

    private static IEnumerable<ScoredPortfolio> ByMean(Answer frontier) =>
        frontier.Points.DistinctBy(point => point.Portfolio.Mean).OrderBy(point => point.Portfolio.Mean);

    private Ink InkOf(NamedMeasure objective) =>
        Ink.OfMeasure(formats.Measures.TakeWhile(each => each != objective).Count());

    private Chart Panel(int m, IReadOnlyList<Answer> frontiers, PortfolioProfile? yardstick)
    {
        NamedMeasure measure = formats.Measures[m];
        ChartPoint Point(string name, double risk, double mean, params string[] more) =>
            new(
                risk * units.Scale,
                mean * units.Scale,
                [name, $"Mean {units.Format(mean)}, {measure.Title} {units.Format(risk)}", .. more]
            );

        Series[] curves =
        [
            .. frontiers.Select(frontier => new Series(
                $"{frontier.Objective.Title} portfolios",
                Mark.MarkedLine,
                InkOf(frontier.Objective),
                [
                    .. ByMean(frontier)
                        .Select(point =>
                            Point(
                                $"{frontier.Objective.Title} portfolio ({PortfolioFormats.StatusOf(point.Portfolio)})",
                                point.Scores.Values[m],
                                point.Portfolio.Mean,
                                Holdings(point.Portfolio.Weights)
                            )
                        ),
                ]
            )),
        ];
        Series[] marked = yardstick is null
            ? curves
            :
            [
                .. curves,
                new Series(
                    yardstick.Name,
                    Mark.Points,
                    Ink.Yardstick,
                    [Point(yardstick.Name, yardstick.Risks[m], yardstick.Mean)]
                ),
            ];
        ChartPoint[] assets =
        [
            .. problem.Assets.Select(asset =>
                Point(asset, problem.RiskOf(measure.Measure, new AssetVector([asset], [1])), problem.Means[asset])
            ),
        ];

        double[] risks =
        [
            .. marked.SelectMany(series => series.Points).Select(point => point.X).Where(double.IsFinite),
        ];
        double typical = assets.Select(point => point.X).Order().ElementAt(assets.Length / 2);
        double limit = FurthestAsset * risks.Append(typical).Max(Math.Abs);
        ChartPoint[] near = Array.FindAll(assets, point => double.IsFinite(point.X) && point.X <= limit);
        risks = [.. risks, .. near.Select(point => point.X)];
        bool logarithmic =
            risks.Length > 0
            && risks.Min() > 1e-4 * risks.Max()
            && risks.Min() > 0
            && risks.Max() > WideRange * risks.Min();
        int hidden =
            assets.Length - near.Length + marked.Sum(series => series.Points.Count(point => !double.IsFinite(point.X)));
        return new Chart(
            $"Judged by {measure.Title}",
            new Axis($"{measure.Title} ({units.Label}{(logarithmic ? ", log scale" : "")})")
            {
                IsLogarithmic = logarithmic,
            },
            new Axis($"Mean ({units.Label})"),
            [new Series("Single assets", Mark.Points, Ink.Neutral, near), .. marked]
        )
        {
            Caption =
                hidden == 0
                    ? null
                    : Invariant($"Points not drawn, because their risk is infinite or far to the right: {hidden}."),
        };
    }

    private Chart Weights(Answer frontier, int[] named, (double, double) means)
    {
        Portfolio[] points = [.. ByMean(frontier).Select(point => point.Portfolio)];
        int[] rest = [.. Enumerable.Range(0, problem.Assets.Count).Except(named)];
        Series Area(string name, Ink ink, int[] assets, Func<double, double, double> side) =>
            new(
                name,
                Mark.Area,
                ink,
                [
                    .. points.Select(point => new ChartPoint(
                        point.Mean * units.Scale,
                        100 * assets.Sum(j => side(point.Weights.Values[j], 0))
                    )),
                ]
            );
        IEnumerable<Series> Stack(Func<double, double, double> side) =>
            named
                .Select((j, rank) => Area(problem.Assets[j], Ink.OfAsset(rank), [j], side))
                .Append(Area("All other assets", Ink.Others, rest, side))
                .Where(series => series.Points.Any(point => point.Y != 0));

        var hover = new Series(
            "",
            Mark.Hidden,
            InkOf(frontier.Objective),
            [
                .. points.Select(point => new ChartPoint(
                    point.Mean * units.Scale,
                    50,
                    [$"Mean {units.Format(point.Mean)}", .. Holdings(point.Weights)]
                )),
            ]
        );
        Series[] shorts = [.. Stack(Math.Min)];
        return new Chart(
            $"{frontier.Objective.Title} portfolios",
            new Axis($"Mean ({units.Label})") { Range = means },
            new Axis("Weight (% of capital)") { Range = shorts.Length == 0 ? (0, 100) : null },
            [.. Stack(Math.Max), .. shorts, hover]
        );
    }
}
