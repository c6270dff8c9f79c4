using System.Net;
using System.Text;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Formats;

/// <summary>
/// One self-contained page. Every text that it is given is encoded, and its policy forbids all network requests.
/// </summary>
internal sealed class HtmlPage : IPage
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
            page.Add(Invariant($"<p class=\"source\"><a href=\"#notes\">Notes on this run: {run.Notes.Count}</a></p>"));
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
        Add($"<ul>{string.Concat(items.Select(item => $"<li>{Encode(item)}</li>"))}</ul>");

    public void Table(params IReadOnlyList<Column> columns)
    {
        static string Cell(string tag, Column column, string text) =>
            $"<{tag}{(column.IsFigures ? " class=\"figure\"" : "")}>{Encode(text)}</{tag}>";
        Add(
            "<div class=\"table\" "
                + $"tabindex=\"0\"><table><thead><tr>{string.Concat(columns.Select(column => Cell("th", column, column.Header)))}</tr></thead><tbody>"
        );
        for (int i = 0; i < columns[0].Cells.Count; i++)
        {
            Add(
                $"<tr>{string.Concat(columns.Select((column, c) => Cell(c == 0 ? "th" : "td", column, column.Cells[i])))}</tr>"
            );
        }

        Add("</tbody></table></div>");
    }

    /// <summary>Writes charts two abreast where the window is wide enough.</summary>
    public void Charts(params IEnumerable<Chart> charts)
    {
        Add("<div class=\"charts\">");
        foreach (Chart chart in charts)
        {
            Add($"<figure><figcaption>{Encode(chart.Title)}</figcaption>");
            Add(
                "<div class=\"plot\" role=\"img\" "
                    + $"aria-label=\"{Encode($"{chart.Title}: {chart.Y.Label} against {chart.X.Label}")}\"></div>"
            );
            Add($"<script type=\"application/json\">{ChartJson.Of(chart)}</script>");
            Add(
                "<ul "
                    + $"class=\"legend\">{string.Concat(chart.Series.Where(series => series.Name != "").DistinctBy(series => series.Name).Select(LegendEntry))}</ul>"
            );
            if (chart.Caption is { } caption)
            {
                Element("p", caption, "caption");
            }

            Add("</figure>");
        }

        Add("</div>");
    }

    private static string LegendEntry(Series series)
    {
        string glyph = series.Mark switch
        {
            Mark.Area or Mark.Band => "■",
            Mark.Line or Mark.Steps =>
                $"""<svg width="24" height="8"><path d="M0 4h24" stroke="currentColor" stroke-width="2" stroke-dasharray="{DashOf(series)}"/></svg>""",
            Mark.Rings => "○",
            _ => $"{series.Ink.Glyph}",
        };
        return "<li><span "
            + $"style=\"color:{series.Ink.Colour}{(series.Mark == Mark.Band ? "55" : "")}\">{glyph}</span>{Encode(series.Name)}</li>";
    }

    private static string DashOf(Series series) => series.Mark == Mark.Steps ? series.Ink.Dash : "none";

    private static string Encode(string text) => WebUtility.HtmlEncode(PlainText.Of(text));

    private static string Resource(string name)
    {
        using var reader = new StreamReader(
            typeof(HtmlPage).Assembly.GetManifestResourceStream(name)
                ?? throw new InvalidOperationException($"The build lacks {name}.")
        );
        return reader.ReadToEnd();
    }

    private void WriteRun(RunRecord run)
    {
        Heading("Inputs and settings");
        (string Name, string Value)[] rows =
        [
            ("Command", run.CommandLine),
            .. run.Source is { } source ? [("Data", source.Summary)] : Array.Empty<(string, string)>(),
            .. run.Settings,
            ("Version", $"portopt {typeof(HtmlPage).Assembly.GetName().Version?.ToString(3)}"),
        ];
        Add(
            $"<dl>{string.Concat(rows.Select(row => $"<dt>{Encode(row.Name)}</dt><dd>{Encode(row.Value)}</dd>"))}</dl>"
        );
        if (run.Notes.Count > 0)
        {
            Add("<h2 id=\"notes\">Notes</h2>");
            List(run.Notes);
        }
    }

    private void Element(string tag, string text, string? style = null) =>
        Add($"<{tag}{(style is null ? "" : $" class=\"{style}\"")}>{Encode(text)}</{tag}>");

    private void Add(string markup) => body.Append(markup).Append('\n');
}
