using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>Every frontier and every single asset, judged by the measure at <paramref name="measureIndex"/>.</summary>
internal sealed class FrontierChart(PortfolioProblem problem, PortfolioFormats formats, int measureIndex)
{
    // An asset is left out if its risk is above this multiple of the others'. One with a mean near 0 has a Foster-Hart
    // riskiness far beyond any frontier's, and would squeeze the curves into a corner.
    private const double FurthestAsset = 5;

    // The axis is logarithmic where the largest risk is more than this multiple of the least ...
    private const double WideRange = 4;

    // ... unless the least is below this share of the largest, and so as good as 0.
    private const double NearZero = 1e-4;

    private readonly Units units = formats.Units;
    private readonly NamedMeasure measure = formats.Measures[measureIndex];

    public Chart Draw(IReadOnlyList<Answer> frontiers, PortfolioProfile? yardstick)
    {
        List<Series> portfolios = [.. frontiers.Select(Curve)];
        if (yardstick is not null)
        {
            ChartPoint point = Point(yardstick.Name, yardstick.Risks[measureIndex], yardstick.Mean);
            portfolios.Add(new Series(yardstick.Name, Mark.Points, SeriesStyle.Yardstick, [point]));
        }

        double[] risks = [.. portfolios.SelectMany(series => series.Points).Select(point => point.X)];
        double[] finiteRisks = Array.FindAll(risks, double.IsFinite);
        ChartPoint[] assets = [.. problem.Assets.Select(AssetPoint)];
        ChartPoint[] nearAssets = Near(assets, finiteRisks);
        int hidden = assets.Length - nearAssets.Length + risks.Length - finiteRisks.Length;
        string caption = Invariant($"Points not drawn, because their risk is infinite or far to the right: {hidden}.");

        Axis x = RiskAxis([.. finiteRisks, .. nearAssets.Select(point => point.X)]);
        var y = new Axis($"Mean ({units.Label})");
        var singles = new Series("Single assets", Mark.Points, SeriesStyle.Neutral, nearAssets);
        return new Chart($"Judged by {measure.Title}", x, y, [singles, .. portfolios])
        {
            Caption = hidden == 0 ? null : caption,
        };
    }

    private static ChartPoint[] Near(ChartPoint[] assets, double[] portfolioRisks)
    {
        double median = assets.Select(point => point.X).Order().ElementAt(assets.Length / 2);
        double limit = FurthestAsset * portfolioRisks.Append(median).Max(Math.Abs);
        return Array.FindAll(assets, point => double.IsFinite(point.X) && point.X <= limit);
    }

    private static bool SuitLogScale(double[] risks)
    {
        if (risks.Length == 0)
        {
            return false;
        }

        double least = risks.Min();
        double largest = risks.Max();
        return least > 0 && least > NearZero * largest && largest > WideRange * least;
    }

    private Axis RiskAxis(double[] risks) =>
        SuitLogScale(risks)
            ? new Axis($"{measure.Title} ({units.Label}, log scale)") { IsLogarithmic = true }
            : new Axis($"{measure.Title} ({units.Label})");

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
        return Point(name, risk, portfolio.Mean, WeightTable.HoverLines(portfolio.Weights));
    }

    private ChartPoint AssetPoint(string asset) =>
        Point(asset, problem.RiskOf(measure.Measure, new AssetVector([asset], [1])), problem.Means[asset]);

    private ChartPoint Point(string name, double risk, double mean, params string[] holdings)
    {
        string figures = $"Mean {units.Format(mean)}, {measure.Title} {units.Format(risk)}";
        return new ChartPoint(risk * units.Scale, mean * units.Scale, [name, figures, .. holdings]);
    }
}
