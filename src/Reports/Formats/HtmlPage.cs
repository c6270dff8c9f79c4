using System.Net;
using System.Text;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Formats;

/// <summary>
/// One self-contained page. Every text that it is given is encoded, and its policy forbids all network requests.
/// </summary>
internal sealed partial class HtmlPage : IPage
{
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

    private readonly StringBuilder body = new();

    private HtmlPage() { }

    public static string Render(IReport report, RunRecord run)
    {
        var page = new HtmlPage();
        page.Element("h1", report.Title);
        if (run.Source is { } source)
        {
            page.Element("p", source.Summary, "source");
            if (source.IsSynthetic)
            {
                page.Element("p", InputSource.SyntheticLabel, "warning");
            }
        }

        if (run.Notes.Count > 0)
        {
            string link = Invariant($"""<a href="#notes">Notes on this run: {run.Notes.Count}</a>""");
            page.Add($"""<p class="source">{link}</p>""");
        }

        report.WriteReport(page);
        page.WriteRun(run);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{Encode(report.Title)}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <main>
            <noscript><p class="warning">The charts need JavaScript.</p></noscript>
            {page.body}</main>
            <script>{Resource("plotly.js")}</script>
            <script>{Resource("report.js")}</script>
            </body>
            </html>

            """;
    }

    public void Heading(string text) => Element("h2", text);

    public void Subheading(string text) => Element("h3", text);

    public void Paragraph(string text) => Element("p", text);

    public void List(IEnumerable<string> items) =>
        Add($"<ul>{string.Concat(items.Select(item => Tagged("li", item)))}</ul>");

    public void Table(params IReadOnlyList<Column> columns)
    {
        string headers = string.Concat(columns.Select(column => Cell("th", column, column.Header)));
        Add($"""<div class="table" tabindex="0"><table><thead><tr>{headers}</tr></thead><tbody>""");
        for (int i = 0; i < columns[0].Cells.Count; i++)
        {
            string rowName = Cell("th", columns[0], columns[0].Cells[i]);
            string cells = string.Concat(columns.Skip(1).Select(column => Cell("td", column, column.Cells[i])));
            Add($"<tr>{rowName}{cells}</tr>");
        }

        Add("</tbody></table></div>");
    }

    /// <summary>Writes charts two abreast where the window is wide enough.</summary>
    public void Charts(params IEnumerable<Chart> charts)
    {
        Add("""<div class="charts">""");
        foreach (Chart chart in charts)
        {
            WriteFigure(chart);
        }

        Add("</div>");
    }

    private static string Cell(string tag, Column column, string text) =>
        Tagged(tag, text, column.IsFigures ? "figure" : null);

    private static string Tagged(string tag, string text, string? cssClass = null) =>
        cssClass is null ? $"<{tag}>{Encode(text)}</{tag}>" : $"""<{tag} class="{cssClass}">{Encode(text)}</{tag}>""";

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
        return $"""<li><span style="color:{colour}">{glyph}</span>{Encode(series.Name)}</li>""";
    }

    private static string LineSample(string dash)
    {
        string path = $"""<path d="M0 4h24" stroke="currentColor" stroke-width="2" stroke-dasharray="{dash}"/>""";
        return $"""<svg width="24" height="8">{path}</svg>""";
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(PlainText.Of(text));

    private static string Resource(string name)
    {
        Stream stream = typeof(HtmlPage).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The build lacks {name}.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private void WriteFigure(Chart chart)
    {
        string description = Encode($"{chart.Title}: {chart.Y.Label} against {chart.X.Label}");
        IEnumerable<Series> legend = chart.Series.Where(series => series.Name != "").DistinctBy(series => series.Name);
        Add($"<figure>{Tagged("figcaption", chart.Title)}");
        Add($"""<div class="plot" role="img" aria-label="{description}"></div>""");
        Add($"""<script type="application/json">{ChartJson.Of(chart)}</script>""");
        Add($"""<ul class="legend">{string.Concat(legend.Select(LegendEntry))}</ul>""");
        if (chart.Caption is { } caption)
        {
            Element("p", caption, "caption");
        }

        Add("</figure>");
    }

    private void Element(string tag, string text, string? cssClass = null) => Add(Tagged(tag, text, cssClass));

    private void Add(string markup) => body.Append(markup).Append('\n');
}
