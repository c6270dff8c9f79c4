using System.Globalization;

namespace PortfolioOpt.Data;

/// <summary>
/// The top of a grid as text, split into the rows above its first table and the first rows of that table. The layout
/// is worked out from this alone.
/// </summary>
internal sealed class TablePreview
{
    // Rows are taken up to the first limit, or up to the second once they hold so many cells.
    private const int MostRows = 200;
    private const int MostWideRows = 24;
    private const int ManyCells = 10_000;

    // The cells of the body by column and kind.
    private readonly int[,] counts;

    public TablePreview(Grid grid, TextRow[] above, TextRow[] body)
    {
        Grid = grid;
        Above = above;
        Body = body;
        Width = body.Max(row => row.Cells.Length);
        counts = new int[Width, (int)CellKind.Text + 1];
        foreach (TextRow row in body)
        {
            for (int column = 0; column < Width; column++)
            {
                counts[column, (int)row.KindOf(column)]++;
            }
        }
    }

    public Grid Grid { get; }

    /// <summary>Titles and headings.</summary>
    public TextRow[] Above { get; }

    /// <summary>At least one row of data.</summary>
    public TextRow[] Body { get; }

    /// <summary>The most cells in a row of the body.</summary>
    public int Width { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Width);

    /// <summary>The line of the first row of data.</summary>
    public int FirstLine => Body[0].Line;

    /// <summary>The first rows that are not blank.</summary>
    public static List<TextRow> FirstRows(RowReader reader)
    {
        List<TextRow> rows = [];
        long cells = 0;
        while (rows.Count < (cells < ManyCells ? MostRows : MostWideRows) && reader.Read())
        {
            string[] texts = reader.TextsUnlessBlank();
            if (texts.Any(text => text.Length > 0))
            {
                rows.Add(new TextRow(reader.Line, texts));
                cells += texts.Length;
            }
        }

        return rows;
    }

    /// <summary>The columns that the body or a header reaches.</summary>
    public IEnumerable<int> ColumnsUnder(TextRow header) => Enumerable.Range(0, Math.Max(Width, header.Width));

    /// <summary>How many cells of a column of the body are of a kind.</summary>
    public int Count(int column, CellKind kind) =>
        column < Width ? counts[column, (int)kind] : Body.Count(row => row.KindOf(column) == kind);

    public bool Has(int column, CellKind kind) => Count(column, kind) > 0;

    /// <summary>The cells of a column that are numbers, as they are written.</summary>
    public string[] Numbers(int column) =>
        [.. Body.Where(row => row.KindOf(column) == CellKind.Number).Select(row => row[column])];

    public int DistinctCount(int column) => Body.DistinctBy(row => row[column]).Count();

    /// <summary>Whether a column has more words than numbers.</summary>
    public bool IsText(int column) => Count(column, CellKind.Text) > Count(column, CellKind.Number);

    /// <summary>Whether no number of a column has a sign, a mark or a unit.</summary>
    public bool HasOnlyWholeNumbers(int column) =>
        Body.All(row => row.KindOf(column) != CellKind.Number || CellText.IsDigits(row[column]));

    /// <summary>Whether the numbers of a column count the rows, from 0 or 1.</summary>
    public bool CountsRows(int column)
    {
        string[] numbers = Numbers(column);
        if (numbers is not ["0" or "1", ..])
        {
            return false;
        }

        IEnumerable<int> counting = Enumerable.Range(numbers[0] == "0" ? 0 : 1, numbers.Length);
        return numbers.SequenceEqual(counting.Select(n => n.ToString(CultureInfo.InvariantCulture)));
    }
}
