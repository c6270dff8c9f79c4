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
    private const int MostNotes = 1000;

    private static readonly string[] ValueWords =
    [
        "weight",
        "allocation",
        "mean",
        "return",
        "expected",
        "value",
        "gewicht",
    ];

    private readonly Grid grid;
    private readonly ReadContext reading;
    private readonly List<HeadRow> rows = [];

    public AssetListing(Grid grid, ReadContext reading)
    {
        this.grid = grid;
        this.reading = reading;
        using (RowReader reader = grid.Open())
        {
            while (reader.Read())
            {
                if (new HeadRow(reader.Line, reader.Texts()) is { Width: > 0 } row)
                {
                    rows.Add(row);
                    reading.CheckAssets(Math.Max(rows.Count - MostNotes, row.Width - 1), grid.Place(row.Line));
                    reading.Reserve(row.Cells.Length, grid.Name);
                }
            }
        }

        // A data frame heads its only column 0, and export details such as "Rows,3" may stand above a header.
        int header = rows.FindIndex(row =>
            (row.IsHeading && row.Cells.Any(cell => Vocabulary.NameRank(cell) >= 0) && row.Cells.Any(IsValueWord))
            || (row == rows[0] && row.Cells is ["", "0"])
        );
        header =
            rows.FindIndex(header + 1, row => row.Has(CellKind.Number)) < 0
            || rows.Take(header).Any(row => row.IsHeading && row.Cells.Any(IsValueWord))
                ? -1
                : header;
        int first = rows.FindIndex(header + 1, row => row.Has(CellKind.Number));
        if (first < 0)
        {
            throw Head.NoTable(grid);
        }

        bool isAcross =
            first > 0
            && rows.Count(row => row.Has(CellKind.Number)) == 1
            && header < 0
            && (rows[first].CountOf(CellKind.Number) > 1 || rows[first].Width == 1)
            && !rows[first - 1].Cells.Any(cell => Vocabulary.NameRank(cell) >= 0);
        Entries = isAcross
            ? Across(rows[first - 1], rows[first])
            : Down(header >= 0 ? header : rows.FindLastIndex(first, row => IsHeader(row, rows[first])), first);
        reading.CheckAssets(Entries.Count, grid.Name);
    }

    /// <summary>At least one, in the order of the file.</summary>
    public List<AssetEntry> Entries { get; }

    /// <summary>The heading of the values, or empty.</summary>
    public string Heading { get; private set; } = "";

    private static bool IsValueWord(string heading) =>
        ValueWords.Any(word => heading.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static bool IsHeader(HeadRow row, HeadRow data) =>
        !row.Has(CellKind.Number)
        && row.Width > 1
        && data.ColumnsOf(CellKind.Number)
            .Any(column =>
                row.KindOf(column) == CellKind.Text && (!row[column].Any(char.IsDigit) || IsValueWord(row[column]))
            );

    private static bool IsNote(HeadRow row) =>
        row.CountOf(CellKind.Blank) == row.Cells.Length - 1
        && (row.Text.AsSpan().ContainsAny(":#`=\u00A9") || row.Text.Count(c => c == ' ') > 3);

    private static List<AssetEntry> Across(HeadRow names, HeadRow values) =>
        [
            .. Enumerable
                .Range(0, Math.Max(names.Width, values.Width))
                .Where(column =>
                    !(column == 0 && values.KindOf(0) is CellKind.Text or CellKind.Date)
                    && names[column].Length + values[column].Length > 0
                )
                .Select(column => new AssetEntry(names[column], values.Line, column)),
        ];

    private List<AssetEntry> Down(int headerIndex, int first)
    {
        HeadRow header = headerIndex >= 0 ? rows[headerIndex] : new HeadRow(0, []);
        List<HeadRow> data = rows[first..].FindAll(row => row.Has(CellKind.Number));
        int[] used =
        [
            .. Enumerable
                .Range(0, data.Max(row => row.Width))
                .Where(column => data.Exists(row => row[column].Length > 0)),
        ];
        bool IsNumeric(int column) => data.Count(row => row.KindOf(column) == CellKind.Number) * 2 >= data.Count;
        int name = used.OrderBy(column =>
                (Vocabulary.NameRank(header[column]) is int rank and >= 0 ? rank : int.MaxValue, IsNumeric(column))
            )
            .First();
        int value = ValueColumn(header, [.. used.Where(column => column != name && IsNumeric(column))], data[0]);
        Heading = header[value];
        if (
            headerIndex >= 0
            && Vocabulary.NameRank(header[name]) < 0
            && header[name].Length > 0
            && !IsValueWord(Heading)
        )
        {
            reading.Notices.Add(
                $"{grid.Place(header.Line)}: {MessageText.Quote(header.Text)} was taken as the header."
            );
        }

        List<AssetEntry> entries = [];
        int width = headerIndex >= 0 ? header.Width : data.Min(row => Math.Max(row.Width, value + 1));
        foreach (HeadRow row in rows.Where(row => row != header))
        {
            bool isAbove = row.Line < header.Line || (headerIndex < 0 && row.Line + 1 < data[0].Line && row.Width == 1);
            bool isBelow = row.Line > data[^1].Line + 1 && !row.Has(CellKind.Number) && row[value].Length == 0;
            if (
                isAbove
                || isBelow
                || (IsNote(row) && !row.Has(CellKind.Number))
                || (row[name].Length == 0 && !row.Has(CellKind.Number))
            )
            {
                reading.Notices.AddRange(
                    isAbove && header.Line > 0 && !row.Has(CellKind.Number)
                        ? []
                        : [$"{grid.Place(row.Line)}: left out {MessageText.Quote(row.Text)}."]
                );
                continue;
            }

            if (row.Width > width && row.KindOf(row.Width - 1) == CellKind.Number)
            {
                throw new InputException(
                    $"{grid.Place(row.Line, row.Width - 1)}: there is a number too many. "
                        + "Remove it, or put quotes around values that hold the separator."
                );
            }

            entries.Add(new AssetEntry(row[name], row.Line, value));
        }

        return entries;
    }

    private int ValueColumn(HeadRow header, int[] numeric, HeadRow first)
    {
        int[] asked = Array.FindAll(numeric, column => Fields.Matches(header[column], reading.Options.Field));
        int[] headed = Array.FindAll(numeric, column => IsValueWord(header[column]));
        if (reading.Options.Field is string field && asked.Length == 0 && numeric.Length > 0)
        {
            string absent =
                $"{grid.Place(header.Line > 0 ? header.Line : first.Line)}: "
                + $"no column of numbers is headed {MessageText.Quote(CellText.Clean(field))}";
            reading.Notices.Add(
                numeric.Length == 1
                    ? $"{absent}, so the only one was read."
                    : throw new InputException($"{absent}. Check the headings and --field.")
            );
        }

        // "Market value" beside "Weight" is not the weight.
        int[] chosen =
            asked.Length > 0 ? asked
            : numeric.Length == 1 ? numeric
            : headed.Length > 1
                ? Array.FindAll(headed, column => !header[column].Contains("value", StringComparison.OrdinalIgnoreCase))
            : headed;
        if (chosen is not [int value])
        {
            throw new InputException(
                numeric.Length == 0
                    ? $"{grid.Place(first.Line)}: a name and a number are needed. Write rows such as AAA,0.25."
                    : $"{grid.Place(first.Line, numeric[1])}: there are several columns of numbers. Keep one, or "
                        + $"{(header.Line > 0 ? "name the right one with --field" : "head the right one 'weight' or 'mean'")}; "
                        + "put quotes around values that hold the separator."
            );
        }

        if (numeric.Length > 1 && asked.Length == 0)
        {
            reading.Notices.Add(
                $"{grid.Place(header.Line, value)}: read {MessageText.Quote(header[value])} "
                    + "and left out the other columns of numbers. To read another, give --field."
            );
        }

        return value;
    }
}
