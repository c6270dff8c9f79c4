namespace PortfolioOpt.Data;

/// <summary>What the first rows of a sheet hold: enough to tell a table from a few stray numbers.</summary>
internal sealed class SheetContent
{
    // Up to so many rows of numbers without dates may be jottings or settings.
    private const int FewRows = 20;

    // Up to so many may be that in any shape, beside a sheet that is longer by the ratio below.
    private const int VeryFewRows = 5;
    private const int DwarfingRatio = 5;

    // Two dates may be just the start and the end of a download.
    private const int FewestInSeries = 3;

    private readonly int datedRows;
    private readonly int namedRows;

    // The most numbers in a row that has a heading above each of them.
    private readonly int headedColumns;

    public SheetContent(List<TextRow> rows)
    {
        List<TextRow> numeric = rows.FindAll(HasNumber);
        NumberRows = numeric.Count;
        datedRows = numeric.Count(IsDated);
        namedRows = numeric.Count(row => row.Has(CellKind.Text) && !IsDated(row));
        headedColumns = rows.Zip(rows.Skip(1), HeadedColumns).DefaultIfEmpty().Max();
    }

    public int NumberRows { get; }

    /// <summary>Whether it could be a history or a table of scenarios, however short.</summary>
    public bool CouldBeHistory => NumberRows > 1 && (headedColumns > 0 || datedRows > 1 || NumberRows > FewRows);

    /// <summary>Whether its numbers have names, beside or above them, as those of a side file must.</summary>
    public bool CouldBeSideFile => namedRows > 1 || headedColumns > 1 || (namedRows == 1 && headedColumns == 1);

    private bool IsSeries => datedRows >= FewestInSeries && datedRows * 2 > NumberRows;

    /// <summary>Whether another sheet is no rival to this one for being the history.</summary>
    public bool OutdoesAsHistory(SheetContent other)
    {
        if (other.NumberRows <= 1)
        {
            return NumberRows > 1;
        }

        bool dwarfs = other.NumberRows <= VeryFewRows && NumberRows >= DwarfingRatio * other.NumberRows;
        if (other.IsSeries)
        {
            return IsSeries && dwarfs;
        }

        bool isFew = other.NumberRows <= FewRows;
        if (!IsSeries)
        {
            return isFew && CouldBeHistory && (!other.CouldBeHistory || (dwarfs && NumberRows > FewRows));
        }

        // Beside a dated history, rows with names are holdings or statistics.
        bool isList = other.namedRows * 2 > other.NumberRows;
        return (isFew || isList) && NumberRows >= Math.Min(other.NumberRows, DateColumns.ConvincingRows);
    }

    /// <summary>The same for a side file, which may be as small as the jottings beside it.</summary>
    public bool OutdoesAsSideFile(SheetContent other) =>
        CouldBeSideFile == other.CouldBeSideFile ? NumberRows > 1 && other.NumberRows <= 1 : CouldBeSideFile;

    private static bool HasNumber(TextRow row) => row.Has(CellKind.Number);

    // A date may be a number too, such as 45293 or 20240102, at the start of its row.
    private static bool IsDated(TextRow row)
    {
        string first = row.Cells.First(cell => cell.Length > 0);
        bool startsWithDate = first.Length > 4 && CellText.IsDigits(first) && DateText.TryParse(first, null, out _);
        return row.Has(CellKind.Date) || (startsWithDate && row.CountOf(CellKind.Number) > 1);
    }

    private static int HeadedColumns(TextRow above, TextRow row)
    {
        int[] columns = [.. row.ColumnsOf(CellKind.Number)];
        bool areHeaded = !HasNumber(above) && columns.All(column => above.KindOf(column) == CellKind.Text);
        return areHeaded ? columns.Length : 0;
    }
}
