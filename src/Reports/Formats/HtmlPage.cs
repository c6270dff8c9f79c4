using System.Text;
using PortfolioOpt.Reports.Charts;
using static PortfolioOpt.Reports.Formats.Html;

namespace PortfolioOpt.Reports.Formats;

/// <summary>
/// One self-contained page. Every text that it is given is encoded, and its policy forbids all network requests.
/// </summary>
internal sealed partial class HtmlPage : IPage
{
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

    private const string PinnedPanel = """
        <div class="pinned" role="region" aria-label="The pinned portfolio" hidden>
        <h3 aria-live="polite"></h3><p class="caption"></p>
        <div class="actions"><button name="copy">Copy weights</button><button name="save">Save as CSV</button>
        <button name="unpin">Unpin</button><span role="status"></span></div>
        <ul class="holdings"></ul></div>
        """;

    // Each may use those before it.
    private static readonly string[] Scripts =
    [
        "plotly.js",
        "axes.js",
        "traces.js",
        "tooltip.js",
        "figure.js",
        "weights.js",
        "pins.js",
        "tables.js",
        "page.js",
    ];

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
            {string.Join('\n', Scripts.Select(name => Around("script", Resource(name))))}
            </body>
            </html>

            """;
    }

    public void Heading(string text) => Element("h2", text);

    public void Subheading(string text) => Element("h3", text);

    public void Paragraph(string text) => Element("p", text);

    public void List(IEnumerable<string> items) =>
        Add($"<ul>{string.Concat(items.Select(item => Tagged("li", item)))}</ul>");

    /// <summary>Says how to work the page. It is not printed.</summary>
    public void Hint(string text) => Element("p", text, "hint");

    public void Table(params IReadOnlyList<Column> columns) => Add(HtmlTable.Of(columns));

    /// <summary>Writes a long table that is folded under one line, and scrolls when it is open.</summary>
    public void FoldedTable(string summary, IReadOnlyList<Column> columns) => Folded(summary, HtmlTable.Of(columns));

    /// <summary>Writes charts two abreast where the window is wide enough.</summary>
    public void Charts(params IEnumerable<Chart> charts)
    {
        Add("""<div class="charts">""");
        foreach (Chart chart in charts)
        {
            Add(HtmlFigure.Of(chart));
        }

        Add("</div>");
    }

    /// <summary>Writes charts whose points can be pinned, and folded tables that do the same by keyboard.</summary>
    /// <param name="charts">The charts. A point's pin is the number of its row, counted through all the tables.</param>
    /// <param name="tables">The tables.</param>
    /// <param name="portfolios">The JSON of the portfolios, in the same order.</param>
    public void PinnableCharts(
        IEnumerable<Chart> charts,
        IEnumerable<(string Title, IReadOnlyList<Column> Columns)> tables,
        string portfolios
    )
    {
        Add("""<section class="pinnable">""");
        Charts(charts);
        int firstPin = 0;
        foreach ((string title, IReadOnlyList<Column> columns) in tables)
        {
            Folded(title, HtmlTable.OfPins(columns, firstPin));
            firstPin += columns[0].Cells.Count;
        }

        Add(PinnedPanel);
        Add(ScriptData(portfolios));
        Add("</section>");
    }

    private static string Resource(string name)
    {
        Stream stream = typeof(HtmlPage).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The build lacks {name}.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private void Folded(string summary, string markup) => Add(Around("details", Tagged("summary", summary) + markup));

    private void Element(string tag, string text, string? cssClass = null) => Add(Tagged(tag, text, cssClass));

    private void Add(string markup) => body.Append(markup).Append('\n');
}
