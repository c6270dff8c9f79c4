using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The top of a grid, split into the rows above its first table and the first rows of that table.</summary>
internal sealed class Head
{
    private const int MostRows = 200;
    private const int FewestRows = 24;
    private const int MostCells = 10_000;
    private const int MostDetailRows = 20;

    // The cells of the body by column and kind.
    private readonly int[,] counts;

    private Head(Grid grid, HeadRow[] above, HeadRow[] body)
    {
        Grid = grid;
        Above = above;
        Body = body;
        Width = body.Max(row => row.Cells.Length);
        counts = new int[Width, (int)CellKind.Text + 1];
        foreach (HeadRow row in body)
        {
            for (int column = 0; column < Width; column++)
            {
                counts[column, (int)row.KindOf(column)]++;
            }
        }
    }

    public Grid Grid { get; }

    /// <summary>Titles and headings.</summary>
    public HeadRow[] Above { get; }

    /// <summary>At least one row of data.</summary>
    public HeadRow[] Body { get; }

    public int Width { get; }

    /// <summary>Null if the grid has no data near its top.</summary>
    public static Head? Of(Grid grid)
    {
        List<HeadRow> rows;
        using (RowReader reader = grid.Open())
        {
            rows = Sample(reader);
        }

        for (int start = rows.FindIndex(row => row.IsData); start >= 0; )
        {
            int end = EndOfTable(rows, start);
            int next = rows.FindIndex(end, row => row.IsData);
            if (next >= 0 && AreDetails(rows[start..end], rows[next..EndOfTable(rows, next)]))
            {
                start = next;
                continue;
            }

            // A header may have numbers for names, and export details may stand right above it.
            int header = rows.FindIndex(start, Math.Min(end - start, MostDetailRows), row =>
                row.Has(CellKind.Number) && row.Cells.Any(cell => !NumberText.IsBare(cell) && Vocabulary.IsDate(cell))
            );
            start = header >= 0 ? header + 1 : start + (start + 1 < end && IsHeaderOfNumbers(rows, start, end) ? 1 : 0);
            HeadRow[] body = [.. rows[start..end].Where(row => row.IsData)];
            return body.Length == 0 ? null : new Head(grid, [.. rows.Where(row => row.Line < body[0].Line)], body);
        }

        return null;
    }

    public static InputException NoTable(Grid grid)
    {
        using RowReader reader = grid.Open();
        return new InputException(
            Sample(reader) is [HeadRow first, ..]
                ? $"{grid.Place(first.Line)}: no rows of numbers follow {MessageText.Quote(first.Text)}. "
                    + "Give a table with a header and numbers, as CSV or Excel."
                : $"{grid.Name}: the file is empty. Export or download it again."
        );
    }

    /// <summary>The first rows that are not blank.</summary>
    public static List<HeadRow> Sample(RowReader reader)
    {
        List<HeadRow> rows = [];
        for (long cells = 0; rows.Count < (cells < MostCells ? MostRows : FewestRows) && reader.Read(); )
        {
            string[] texts = reader.Count == 1 && reader[0].IsEmpty ? [] : reader.Texts();
            if (texts.Any(text => text.Length > 0))
            {
                rows.Add(new HeadRow(reader.Line, texts));
                cells += texts.Length;
            }
        }

        return rows;
    }

    public int Count(int column, CellKind kind) =>
        column >= 0 && column < Width ? counts[column, (int)kind] : Body.Count(row => row.KindOf(column) == kind);

    public string[] Cells(int column, CellKind kind) =>
        [.. Body.Where(row => row.KindOf(column) == kind).Select(row => row[column])];

    public bool IsText(int column) => Count(column, CellKind.Text) > Count(column, CellKind.Number);

    private static int EndOfTable(List<HeadRow> rows, int start) =>
        rows.FindIndex(start, row => row.IsHeading) is int end and >= 0 ? end : rows.Count;

    /// <summary>Whether rows such as <c>Rows,41</c> only describe the table that follows them.</summary>
    private static bool AreDetails(List<HeadRow> rows, List<HeadRow> table)
    {
        static bool IsDated(HeadRow row) => row.Has(CellKind.Date) && row.Has(CellKind.Number);
        return !rows.Exists(row => row.Has(CellKind.Number))
            || (
                rows.Count <= MostDetailRows
                && rows.Count(IsDated) <= 1
                && rows.Count < table.Count
                && rows.TrueForAll(row => row.Has(CellKind.Text) || row.Width == 1)
                && (
                    table.Max(row => row.Width) > rows.Max(row => row.Width)
                    || (table.Exists(IsDated) && !rows.Exists(IsDated))
                )
            );
    }

    /// <summary>
    /// Whether the first row with numbers names its columns with them: Tokyo tickers, or the 0, 1, 2 of a data frame.
    /// </summary>
    private static bool IsHeaderOfNumbers(List<HeadRow> rows, int start, int end)
    {
        HeadRow row = rows[start];
        HeadRow next = rows[start + 1];
        int[] numbers = [.. row.ColumnsOf(CellKind.Number)];
        bool isUnderHeader =
            start > 0
            && rows[start - 1].Width >= row.Width - 1
            && numbers.Count(column => rows[start - 1][column].Length > 0) * 2 > numbers.Length;
        if (
            isUnderHeader
            || row.Has(CellKind.Date)
            || !numbers.All(column => row[column].All(char.IsAsciiDigit))
            || numbers.DistinctBy(column => row[column]).Count() < numbers.Length
        )
        {
            return false;
        }

        return next.Has(CellKind.Date)
            || next.ColumnsOf(CellKind.Number).Any(column => row.KindOf(column) is CellKind.Text or CellKind.Blank)
            || (
                !DateText.TryParse(row[0], null, out _)
                && rows[(start + 1)..end]
                    .Exists(later => numbers.Any(column => later[column].AsSpan().ContainsAny('.', ',')))
            )
            || numbers.All(column =>
                rows[(start + 1)..end].Exists(later => later[column].AsSpan().ContainsAny('.', ','))
            );
    }
}
