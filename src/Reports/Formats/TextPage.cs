using Spectre.Console;
using Spectre.Console.Rendering;

namespace PortfolioOpt.Reports.Formats;

/// <summary>Text for a terminal or a file, at most <see cref="Width"/> columns wide whatever the window.</summary>
internal sealed class TextPage : IPage
{
    public const int Width = 100;

    private const int Gap = 2;
    private const int WidestLabel = 40;

    private static readonly Style Bold = new(decoration: Decoration.Bold);

    private readonly IAnsiConsole console;
    private bool started;

    private TextPage(TextWriter writer, bool styled)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = styled ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = styled ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        console = AnsiConsole.Create(settings);
        console.Profile.Width = Width;
    }

    public static string Render(IResult result, InputSource? source, bool styled)
    {
        using var writer = new StringWriter();
        var page = new TextPage(writer, styled);
        if (source is { IsSynthetic: true })
        {
            page.Paragraph(InputSource.SyntheticLabel);
        }

        result.WriteText(page);
        return string.Join('\n', writer.ToString().Split('\n').Select(line => line.TrimEnd()));
    }

    public void Heading(string text)
    {
        if (started)
        {
            console.WriteLine();
        }

        Write(new Rows(new Text(PlainText.Of(text), Bold)));
    }

    public void Paragraph(string text) => Write(new Rows(new Text(PlainText.Of(text))));

    public void List(IEnumerable<string> items)
    {
        var grid = new Grid();
        grid.AddColumn(new GridColumn { Width = 1, Padding = new Padding(0, 0, 1, 0) });
        grid.AddColumn(new GridColumn { Width = Width - 2, Padding = new Padding(0) });
        foreach (string item in items)
        {
            grid.AddRow(new Text("-"), new Text(PlainText.Of(item)));
        }

        Write(grid);
    }

    /// <summary>
    /// Columns that do not fit go on in a further table, under the first column again. No figure is cut.
    /// </summary>
    public void Table(params IReadOnlyList<Column> columns)
    {
        List<Column> part = [columns[0]];
        foreach (Column column in columns.Skip(1))
        {
            if (part.Count > 1 && part.Sum(each => WidthOf(each) + Gap) + WidthOf(column) > Width)
            {
                WriteGrid(part);
                console.WriteLine();
                part = [columns[0]];
            }

            part.Add(column);
        }

        WriteGrid(part);
    }

    private static int WidthOf(Column column)
    {
        int widest = column.Cells.Append(column.Header).Max(cell => new Segment(PlainText.Of(cell)).CellCount());
        return Math.Clamp(widest, 1, WidestLabel);
    }

    private void WriteGrid(List<Column> columns)
    {
        var grid = new Grid();
        foreach (Column column in columns)
        {
            int gapAfter = ReferenceEquals(column, columns[^1]) ? 0 : Gap;
            var layout = new GridColumn
            {
                Width = WidthOf(column),
                Alignment = column.IsFigures ? Justify.Right : Justify.Left,
                Padding = new Padding(0, 0, gapAfter, 0),
            };
            grid.AddColumn(layout);
        }

        grid.AddRow([.. columns.Select(column => new Text(PlainText.Of(column.Header), Bold))]);
        for (int i = 0; i < columns[0].Cells.Count; i++)
        {
            grid.AddRow([.. columns.Select(column => new Text(PlainText.Of(column.Cells[i])))]);
        }

        Write(grid);
    }

    private void Write(IRenderable block)
    {
        console.Write(block);
        started = true;
    }
}
