using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>An asset, and the cell that holds its value.</summary>
internal sealed record AssetEntry(string Name, int Line, int Column);

/// <summary>
/// Finds the assets in a list of weights or means. No row that could be an asset is passed over in silence.
/// </summary>
internal sealed class AssetListing
{
    // So many rows may be titles and notes, on top of the limit on assets.
    private const int MostNotes = 1000;

    private readonly Grid grid;
    private readonly ReadContext context;

    // Every row that is not blank.
    private readonly List<TextRow> rows;
    private readonly int headerLine;

    public AssetListing(Grid grid, List<TextRow> rows, ReadContext context)
    {
        this.grid = grid;
        this.context = context;
        this.rows = rows;
        int plainHeader = FindPlainHeader();
        int first = rows.FindIndex(plainHeader + 1, HasNumber);
        if (first < 0)
        {
            throw TableFinder.NoTable(grid);
        }

        if (plainHeader < 0 && RunsAcross(first))
        {
            Entries = Across(names: rows[first - 1], values: rows[first]);
            Heading = rows[first].KindOf(0) == CellKind.Text ? rows[first][0] : "";
            headerLine = rows[first - 1].Line;
        }
        else
        {
            int header = plainHeader >= 0 ? plainHeader : rows.FindLastIndex(first, row => Heads(row, rows[first]));
            headerLine = header >= 0 ? rows[header].Line : 0;
            Entries = Down(header >= 0 ? rows[header] : TextRow.Absent(0), rows[first..].FindAll(HasNumber));
        }

        context.CheckAssets(Entries.Count, grid.Name);
    }

    /// <summary>At least one, in the order of the file.</summary>
    public List<AssetEntry> Entries { get; }

    /// <summary>The heading of the values, or empty.</summary>
    public string Heading { get; private set; } = "";

    /// <summary>The titles, notes and footers.</summary>
    public IEnumerable<string> Remarks =>
        rows.ExceptBy(Entries.Select(entry => entry.Line).Append(headerLine), row => row.Line).Select(row => row.Text);

    /// <summary>Every row that is not blank.</summary>
    public static List<TextRow> ReadRows(Grid grid, ReadContext context)
    {
        List<TextRow> read = [];
        using RowReader reader = grid.Open();
        while (reader.Read())
        {
            var row = new TextRow(reader.Line, reader.Texts());
            if (row.Width > 0)
            {
                read.Add(row);
                context.CheckAssets(Math.Max(read.Count - MostNotes, row.Width - 1), grid.Place(row.Line));
                context.Reserve(row.Cells.Length, grid.Name);
            }
        }

        return read;
    }

    /// <summary>A decimal comma may have been taken for a separator.</summary>
    public static void RefuseExtraNumber(Grid grid, TextRow row, int width)
    {
        if (row.Width > width && row.KindOf(row.Width - 1) == CellKind.Number)
        {
            throw new InputException(
                $"{grid.Place(row.Line, row.Width - 1)}: there is a number too many. "
                    + "Remove it, or put quotes around values that hold the separator."
            );
        }
    }

    private static bool HasNumber(TextRow row) => row.Has(CellKind.Number);

    private static bool HeadsValues(TextRow row) => row.IsHeading && row.Cells.Any(Vocabulary.MentionsListValue);

    // Whether a row has words above the numbers of a row of data. A word with digits may be a mistyped value.
    private static bool Heads(TextRow row, TextRow data)
    {
        bool IsHeading(int column) =>
            row.KindOf(column) == CellKind.Text
            && (
                !row[column].Any(char.IsDigit)
                || Vocabulary.MentionsListValue(row[column])
                || PeriodWords.In(row[column]).Length > 0
            );
        return !HasNumber(row) && row.Width > 1 && data.ColumnsOf(CellKind.Number).Any(IsHeading);
    }

    // One cell that reads like a sentence or a remark, and not like a name.
    private static bool IsNote(TextRow row) =>
        row.CountOf(CellKind.Blank) == row.Cells.Length - 1
        && (row.Text.AsSpan().ContainsAny(":#`=\u00A9") || row.Text.Count(c => c == ' ') > 3);

    // A row of names above one row of values, which may start with a label.
    private static List<AssetEntry> Across(TextRow names, TextRow values)
    {
        int start = values.KindOf(0) is CellKind.Text or CellKind.Date ? 1 : 0;
        IEnumerable<int> columns = Enumerable.Range(start, Math.Max(names.Width, values.Width) - start);
        IEnumerable<int> used = columns.Where(column => names[column].Length + values[column].Length > 0);
        return [.. used.Select(column => new AssetEntry(names[column], values.Line, column))];
    }

    // A header that is beyond doubt, such as "Ticker,Weight", so that export details such as "Rows,3" may stand above
    // it. Gives -1 if there is none.
    private int FindPlainHeader()
    {
        // A data frame heads its only column 0.
        bool IsPlainHeader(TextRow row) =>
            (HeadsValues(row) && row.Cells.Any(Vocabulary.IsName)) || (row == rows[0] && row.Cells is ["", "0"]);
        int header = rows.FindIndex(IsPlainHeader);
        bool hasData = rows.Skip(header + 1).Any(HasNumber);
        bool hasEarlierRival = rows.Take(header).Any(HeadsValues);
        return hasData && !hasEarlierRival ? header : -1;
    }

    private bool RunsAcross(int first) =>
        first > 0
        && rows.Count(HasNumber) == 1
        && (rows[first].CountOf(CellKind.Number) > 1 || rows[first].Width == 1)
        && !rows[first - 1].Cells.Any(Vocabulary.IsName);

    // A row for each asset.
    private List<AssetEntry> Down(TextRow header, List<TextRow> data)
    {
        var columns = new ListColumns(grid, header, data, context);
        Heading = header[columns.Value];
        string nameHeading = header[columns.Name];
        if (nameHeading.Length > 0 && !Vocabulary.IsName(nameHeading) && !Vocabulary.MentionsListValue(Heading))
        {
            context.Notices.Add(
                $"{grid.Place(header.Line)}: {MessageText.Quote(header.Text)} was taken as the header."
            );
        }

        List<AssetEntry> entries = [];
        int width = header.IsInFile ? header.Width : data.Min(row => Math.Max(row.Width, columns.Value + 1));
        foreach (TextRow row in rows.Where(row => row != header))
        {
            if (IsAsset(row, header, data, columns))
            {
                RefuseExtraNumber(grid, row, width);
                entries.Add(new AssetEntry(row[columns.Name], row.Line, columns.Value));
            }
            else if (row.Line > header.Line || HasNumber(row))
            {
                // Only words above the header are left out in silence.
                context.Notices.Add($"{grid.Place(row.Line)}: left out {MessageText.Quote(row.Text)}.");
            }
        }

        return entries;
    }

    // A row without a number counts too, unless it is plainly something else: its missing value is then refused.
    private static bool IsAsset(TextRow row, TextRow header, List<TextRow> data, ListColumns columns)
    {
        bool isTitle = header.IsInFile ? row.Line < header.Line : row.Width == 1 && row.Line + 1 < data[0].Line;
        if (isTitle || HasNumber(row))
        {
            return !isTitle;
        }

        bool isFooter = row.Line > data[^1].Line + 1 && row[columns.Value].Length == 0;
        return !isFooter && !IsNote(row) && row[columns.Name].Length > 0;
    }
}
