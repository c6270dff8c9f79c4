using PortfolioOpt.Analysis;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>Each portfolio's held-out risk against its risk in sample, under one measure.</summary>
internal sealed class HeldOutChart(HeldOutTable table, IReadOnlyList<NamedMeasure> measures, Units units, int measure)
{
    // The room around the points, as a share of their range.
    private const double Margin = 0.08;

    // A yardstick is drawn if it has at most this much more risk than the riskiest objective.
    private const double FurthestYardstick = 0.15;

    private static readonly SeriesStyle CurrentStyle = SeriesStyle.Yardstick with { Symbol = "cross", Glyph = '✚' };

    private readonly string title = measures[measure].Title;

    public Chart Draw()
    {
        HeldOutRecord[] records = [.. table.Strategies, .. table.Yardsticks.Where(IsNear)];
        HeldOutRecord[] drawn = Array.FindAll(records, IsFinite);
        Series[] points = Array.ConvertAll(drawn, SeriesOf);
        double[] values =
        [
            .. points.SelectMany(series => series.Points).SelectMany(point => new[] { point.X, point.Y }),
        ];
        double low = values.DefaultIfEmpty().Min();
        double high = values.DefaultIfEmpty().Max();
        double room = Margin * (high - low);
        ChartPoint[] ends = [new(low - room, low - room), new(high + room, high + room)];
        var diagonal = new Series("As in sample", Mark.Line, SeriesStyle.Neutral, ends);

        var x = new Axis($"In sample ({units.Label})");
        var y = new Axis($"Held out ({units.Label})");
        string missing = Wording.Names(records.Except(drawn));
        return new Chart($"{title}: in sample against held out", x, y, [diagonal, .. points])
        {
            Caption = missing.Length == 0 ? null : $"Not drawn, because a figure is infinite or missing: {missing}.",
        };
    }

    private static SeriesStyle StyleOf(HeldOutRecord record) =>
        record switch
        {
            { Position: >= 0 } => SeriesStyle.OfMeasure(record.Position),
            { InSample.IsCurrent: true } => CurrentStyle,
            _ => SeriesStyle.Yardstick,
        };

    // A yardstick lies on the diagonal. Far along it, it would only squeeze the objectives into a corner.
    private bool IsNear(HeldOutRecord yardstick)
    {
        double largest = table.Strategies.Where(IsFinite).Select(each => each.Risks[measure]).DefaultIfEmpty().Max();
        return yardstick.Risks[measure] <= largest + (FurthestYardstick * Math.Abs(largest));
    }

    private bool IsFinite(HeldOutRecord record) =>
        double.IsFinite(record.InSample.Risks[measure]) && double.IsFinite(record.Risks[measure]);

    private Series SeriesOf(HeldOutRecord record)
    {
        string name = record.Position >= 0 ? $"{record.Name} portfolio" : record.Name;
        double inSample = record.InSample.Risks[measure];
        double heldOut = record.Risks[measure];
        string figures = $"{title}: {units.Format(inSample)} in sample, {units.Format(heldOut)} held out";
        var point = new ChartPoint(inSample * units.Scale, heldOut * units.Scale, name, figures);
        return new Series(name, Mark.Points, StyleOf(record), [point]);
    }
}
