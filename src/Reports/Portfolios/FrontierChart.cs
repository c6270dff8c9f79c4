using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>Every frontier and every single asset, judged by the measure at <paramref name="measureIndex"/>.</summary>
internal sealed class FrontierChart(
    PortfolioProblem problem,
    PortfolioFormats formats,
    FrontierPins pins,
    int measureIndex
)
{
    // A logarithmic scale helps where the largest risk is more than this multiple of the least ...
    private const double WideRange = 4;

    // ... unless the least is below this share of the largest in view, and so as good as 0.
    private const double NearZero = 1e-4;

    private readonly Units units = formats.Units;
    private readonly NamedMeasure measure = formats.Measures[measureIndex];

    public Chart Draw(IReadOnlyList<Answer> frontiers, PortfolioProfile? yardstick)
    {
        Series[] curves = [.. frontiers.Select(Curve)];
        List<Series> portfolios = [.. curves];
        if (yardstick is not null)
        {
            ChartPoint point = Point(yardstick.Name, yardstick.Risks[measureIndex], yardstick.Mean);
            portfolios.Add(new Series(yardstick.Name, Mark.Points, SeriesStyle.Yardstick, [point]));
        }

        var singles = new Series("Single assets", Mark.Points, SeriesStyle.Neutral, problem.Assets.Select(AssetPoint));
        ChartPoint[] portfolioPoints = [.. portfolios.SelectMany(series => series.Points)];
        ChartPoint[] all = [.. portfolioPoints, .. singles.Points];
        ChartPoint[] finite = Array.FindAll(all, point => double.IsFinite(point.X));
        double limit = RiskView.Limit(curves, portfolioPoints, singles.Points);
        ChartPoint[] near = Array.FindAll(finite, point => point.X <= limit);
        var x = new Axis($"{measure.Title} ({units.Label})");
        var y = new Axis($"Mean ({units.Label})");
        int furtherRight = 0;
        if (RiskView.Crop(near, finite) is { } risks)
        {
            furtherRight = finite.Count(point => point.X > risks.High);
            x = x with { Range = risks };
            y = y with { Range = RiskView.RangeOf(near.Select(point => point.Y)) };
        }

        return new Chart($"Judged by {measure.Title}", x, y, [singles, .. portfolios])
        {
            IsCropped = furtherRight > 0,
            OffersLogScale = SuitLogScale(finite, near),
            Caption = CaptionOf(furtherRight, all.Length - finite.Length),
        };
    }

    private static string? CaptionOf(int furtherRight, int infinite)
    {
        List<string> sentences = [];
        if (furtherRight > 0)
        {
            sentences.Add(Invariant($"Points further right than the first view: {furtherRight}."));
        }

        if (infinite > 0)
        {
            sentences.Add(Invariant($"Points not drawn, because their risk is infinite: {infinite}."));
        }

        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    private static bool SuitLogScale(ChartPoint[] all, ChartPoint[] near)
    {
        if (near.Length == 0)
        {
            return false;
        }

        double least = all.Min(point => point.X);
        bool isPositive = least > 0 && least > NearZero * near.Max(point => point.X);
        return isPositive && all.Max(point => point.X) > WideRange * least;
    }

    private Series Curve(Answer frontier)
    {
        string name = $"{frontier.Objective.Title} portfolios";
        IEnumerable<ChartPoint> points = frontier.ByMean().Select(PortfolioPoint);
        return new Series(name, Mark.MarkedLine, formats.StyleOf(frontier.Objective), points);
    }

    private ChartPoint PortfolioPoint(ScoredPortfolio point)
    {
        Portfolio portfolio = point.Portfolio;
        string name = $"{point.Objective.Title} portfolio ({PortfolioFormats.StatusOf(portfolio)})";
        double risk = point.Scores.Values[measureIndex];
        ChartPoint drawn = Point(name, risk, portfolio.Mean, WeightTable.HoverLines(portfolio.Weights));
        return drawn with { Pin = pins.NumberOf(point) };
    }

    private ChartPoint AssetPoint(string asset) =>
        Point(asset, problem.RiskOf(measure.Measure, new AssetVector([asset], [1])), problem.Means[asset]);

    private ChartPoint Point(string name, double risk, double mean, params string[] holdings)
    {
        string figures = $"Mean {units.Format(mean)}, {measure.Title} {units.Format(risk)}";
        return new ChartPoint(risk * units.Scale, mean * units.Scale, [name, figures, .. holdings]);
    }
}
