using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Finds where the data of a grid start, below any titles, export details and headings.</summary>
internal static class TableFinder
{
    private const int MostDetailRows = 20;

    /// <summary>Null if the grid has no data near its top.</summary>
    public static TablePreview? Find(Grid grid)
    {
        List<TextRow> rows = FirstRows(grid);
        int start = StartOfTable(rows);
        if (start < 0)
        {
            return null;
        }

        int end = EndOfTable(rows, start);
        TextRow[] body = [.. rows[AfterHeader(rows, start, end)..end].Where(row => row.IsData)];
        return body.Length == 0 ? null : new TablePreview(grid, [.. rows.Where(row => row.Line < body[0].Line)], body);
    }

    /// <summary>The refusal of a grid in which no table was found.</summary>
    public static InputException NoTable(Grid grid)
    {
        if (FirstRows(grid) is not [TextRow first, ..])
        {
            return new InputException($"{grid.Name}: the file is empty. Export or download it again.");
        }

        return new InputException(
            $"{grid.Place(first.Line)}: no rows of numbers follow {MessageText.Quote(first.Text)}. "
                + "Give a table with a header and numbers, as CSV or Excel."
        );
    }

    private static List<TextRow> FirstRows(Grid grid)
    {
        using RowReader reader = grid.Open();
        return TablePreview.FirstRows(reader);
    }

    // The first row of data that is not one of the export details; -1 if there is none.
    private static int StartOfTable(List<TextRow> rows)
    {
        int start = rows.FindIndex(row => row.IsData);
        while (start >= 0)
        {
            int end = EndOfTable(rows, start);
            int next = rows.FindIndex(end, row => row.IsData);
            if (next < 0 || !AreDetails(rows[start..end], rows[next..EndOfTable(rows, next)]))
            {
                break;
            }

            start = next;
        }

        return start;
    }

    private static int EndOfTable(List<TextRow> rows, int start)
    {
        int nextHeading = rows.FindIndex(start, row => row.IsHeading);
        return nextHeading >= 0 ? nextHeading : rows.Count;
    }

    /// <summary>Whether rows such as <c>Rows,41</c> only describe the table that follows them.</summary>
    private static bool AreDetails(List<TextRow> rows, List<TextRow> table)
    {
        static bool IsDated(TextRow row) => row.Has(CellKind.Date) && row.Has(CellKind.Number);
        if (rows.TrueForAll(row => !row.Has(CellKind.Number) || TitleRows.StatesDate(row)))
        {
            return true;
        }

        bool areFew = rows.Count <= MostDetailRows && rows.Count < table.Count;
        bool areLabelled = rows.Count(IsDated) <= 1 && rows.TrueForAll(row => row.Has(CellKind.Text) || row.Width == 1);
        bool tableIsWider = table.Max(row => row.Width) > rows.Max(row => row.Width);
        bool onlyTableIsDated = table.Exists(IsDated) && !rows.Exists(IsDated);
        return areFew && areLabelled && (tableIsWider || onlyTableIsDated);
    }

    // A header with numbers for names looks like data, and export details may stand right above it. Gives the row
    // after such a header, or the start if there is none.
    private static int AfterHeader(List<TextRow> rows, int start, int end)
    {
        static bool HasDateHeading(TextRow row) =>
            row.Has(CellKind.Number) && row.Cells.Any(cell => !NumberText.IsBare(cell) && Vocabulary.IsDate(cell));
        int header = rows.FindIndex(start, Math.Min(end - start, MostDetailRows), HasDateHeading);
        if (header >= 0)
        {
            return header + 1;
        }

        TextRow? above = start > 0 ? rows[start - 1] : null;
        return start + 1 < end && IsHeaderOfNumbers(rows[start], above, rows[(start + 1)..end]) ? start + 1 : start;
    }

    /// <summary>
    /// Whether the first row with numbers names its columns with them: Tokyo tickers, or the 0, 1, 2 of a data frame.
    /// </summary>
    private static bool IsHeaderOfNumbers(TextRow row, TextRow? above, List<TextRow> below)
    {
        int[] numbers = [.. row.ColumnsOf(CellKind.Number)];
        bool isUnderHeader =
            above is not null
            && above.Width >= row.Width - 1
            && numbers.Count(column => above[column].Length > 0) * 2 > numbers.Length;
        bool couldBeNames =
            numbers.All(column => CellText.IsDigits(row[column]))
            && numbers.DistinctBy(column => row[column]).Count() == numbers.Length;
        if (isUnderHeader || row.Has(CellKind.Date) || !couldBeNames)
        {
            return false;
        }

        // It is a header if the rows below are of another sort.
        TextRow next = below[0];
        bool IsNoNumberHere(int column) => row.KindOf(column) is CellKind.Text or CellKind.Blank;
        if (next.Has(CellKind.Date) || next.ColumnsOf(CellKind.Number).Any(IsNoNumberHere))
        {
            return true;
        }

        bool HasDecimalsBelow(int column) => below.Exists(later => later[column].AsSpan().ContainsAny('.', ','));
        bool startsWithDate = DateText.TryParse(row[0], null, out _);
        return (!startsWithDate && numbers.Any(HasDecimalsBelow)) || numbers.All(HasDecimalsBelow);
    }
}
