using PortfolioOpt.Reports.Charts;
using static PortfolioOpt.Reports.Formats.Html;

namespace PortfolioOpt.Reports.Formats;

/// <summary>The markup of a chart: title, switches, data and legend. <c>figure.js</c> draws the rest.</summary>
internal static class HtmlFigure
{
    public static string Of(Chart chart)
    {
        string description = Encode($"{chart.Title}: {chart.Y.Label} against {chart.X.Label}");
        string allPoints = chart.IsCropped ? Switch("all", "All points") : "";
        string logScale = chart.OffersLogScale ? Switch("log", "Log scale") : "";
        string caption = chart.Caption is null ? "" : Tagged("p", chart.Caption, "caption");
        return $"""
            <figure><figcaption>{Tagged("span", chart.Title)}{Around(
                "span",
                allPoints + logScale,
                "switches"
            )}</figcaption>
            <div class="plot" role="img" aria-label="{description}"></div>
            {ScriptData(ChartJson.Of(chart))}
            <ul class="legend">{string.Concat(chart.Legend.Select(LegendEntry))}</ul>
            {caption}</figure>
            """;
    }

    // Without autocomplete, a browser that reloads the page does not restore a tick that the chart knows nothing of.
    private static string Switch(string name, string label) =>
        $"""<label><input type="checkbox" name="{name}" autocomplete="off">{label}</label>""";

    private static string LegendEntry(Series series)
    {
        string glyph = series.Mark switch
        {
            Mark.Area or Mark.Band => "■",
            Mark.Line => LineSample(dash: "none"),
            Mark.Steps => LineSample(series.Style.Dash),
            Mark.Rings => "○",
            _ => $"{series.Style.Glyph}",
        };

        // A band is translucent: the last two digits are its opacity.
        string colour = series.Mark == Mark.Band ? $"{series.Style.Colour}55" : series.Style.Colour;
        string sample = $"""<span style="color:{colour}" aria-hidden="true">{glyph}</span>""";
        return $"""<li><button aria-pressed="true">{sample}{Encode(series.Name)}</button></li>""";
    }

    private static string LineSample(string dash)
    {
        string path = $"""<path d="M0 4h24" stroke="currentColor" stroke-width="2" stroke-dasharray="{dash}"/>""";
        return $"""<svg width="24" height="8">{path}</svg>""";
    }
}
