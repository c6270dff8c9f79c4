using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Streams the rows of a table into one series per asset, with no string for a cell that holds a number. Ordinary rows
/// are handed to a fast path. All others are read here, cell by cell.
/// </summary>
internal sealed class BodyReader
{
    private readonly Grid grid;
    private readonly Layout layout;
    private readonly ReadContext context;
    private readonly int firstLine;
    private readonly bool hasMissingCodes;
    private readonly bool hasShortRows;
    private readonly int[] valueColumns;
    private readonly SeriesSet assets;
    private readonly SeriesPresizer presizer;
    private readonly SeriesBlock[] blocks;

    // By block: the slot of the current row's date, or -1.
    private readonly int[] slots;

    // In a long table: the spellings in the column of names, and the series of each, or null if it was not asked for.
    private readonly KeyIndex spellings = new();
    private readonly List<Series?> seriesBySpelling = [];

    private readonly WideTableFastPath? widePath;
    private LongTableFastPath? longPath;
    private RowTally repeatedDates;

    public BodyReader(TablePreview preview, Layout layout, DateFormat? format, ReadContext context)
    {
        grid = preview.Grid;
        this.layout = layout;
        this.context = context;
        firstLine = preview.FirstLine;

        // A profit in money may well be -999.
        hasMissingCodes = (context.Options.Kind ?? ScenarioHeader.KindOf(layout.Header[0])) != DataKind.Pnl;
        valueColumns = [.. layout.Columns.Select(column => column.Index)];
        hasShortRows = layout.IsLong && LongTableFastPath.HasShortRows(preview, layout);
        assets = new SeriesSet(grid, layout.IsLong, context);
        presizer = new SeriesPresizer(preview, layout, context);
        blocks = Array.ConvertAll(layout.Blocks, StartBlock);
        slots = new int[blocks.Length];
        Keys = new RowKeys(grid, layout, format, context);
        widePath = blocks is [{ Series.Length: > 0 } only] ? new WideTableFastPath(only.Series) : null;
    }

    public RowKeys Keys { get; }

    public char DecimalMark { get; private set; }

    /// <summary>Every asset in the table, also those that were not asked for.</summary>
    public IEnumerable<string> Names => assets.Names;

    public Series[] Read()
    {
        DecimalMark = DecimalMarks.Detect(grid, firstLine, valueColumns, context);
        if (layout.IsLong && grid.Separator is char separator and not ' ')
        {
            longPath = new LongTableFastPath(layout, Keys.Index, spellings, separator, DecimalMark);
        }

        ReadRows();
        Series[] series = assets.WithNumbers(DecimalMark);
        if (repeatedDates.Count > 0)
        {
            context.Notices.Add(
                $"{grid.Place(repeatedDates.FirstLine)}: a date comes again with no different value, "
                    + $"and counts once ({MessageText.Count(repeatedDates.Count, "repeat")} in all)."
            );
        }

        return series;
    }

    private static InputException Conflict(RowReader row, int key, Series series, int earlierLine) =>
        new(
            $"{series.Place(row.Line)}: {MessageText.Quote(row.Text(key))} is also on line {earlierLine}, "
                + "with a different value. Remove one of the two rows; "
                + "if they are different assets, name them in a column headed 'ticker'."
        );

    // The series of a long table are added later, as their names turn up.
    private SeriesBlock StartBlock(ColumnBlock block)
    {
        var lines = new LineMap();
        IEnumerable<Series> series = layout.IsLong ? [] : block.Columns.Select(column => assets.Add(column, lines));
        return new SeriesBlock(block.KeyColumn, lines, [.. series.Where(assets.IsWanted)]);
    }

    private void ReadRows()
    {
        var nonData = new NonDataRows(grid, layout, context);
        var widthCheck = new RowWidthCheck(grid, layout, context);
        using RowReader rows = hasShortRows && grid is TextGrid text ? text.OpenForShortLines() : grid.Open();
        rows.DecimalMark = DecimalMark;
        bool isData = false;
        while (NextRow(rows, afterData: isData))
        {
            if (rows.Line < firstLine)
            {
                continue;
            }

            isData = layout.IsDated ? FindDateSlots(rows) : IsUndatedData(rows);
            if (isData)
            {
                nonData.OnData();
                widthCheck.Check(rows);
                if (presizer.IsDue(Keys.Count))
                {
                    longPath?.Flush();
                    presizer.Presize(assets.KeepsAll ? assets.All : []);
                }

                ReadRow(rows);
            }
            else if (!nonData.Skip(rows))
            {
                break;
            }
        }

        widePath?.Flush();
        longPath?.Flush();
        nonData.Report();
        widthCheck.Report();
    }

    // Moves to the next row that the fast path for long tables does not take.
    private bool NextRow(RowReader rows, bool afterData) =>
        afterData && longPath is not null ? longPath.ReadOn(rows) : rows.Read();

    // False if no block has a date in this row.
    private bool FindDateSlots(RowReader row)
    {
        bool hasDate = false;
        for (int block = 0; block < blocks.Length; block++)
        {
            slots[block] = Keys.SlotOfDate(row, blocks[block].KeyColumn);
            hasDate |= slots[block] >= 0;
        }

        return hasDate;
    }

    // Without dates, a row is data if it has a number or a marker such as NA, and is no total.
    private bool IsUndatedData(RowReader row)
    {
        if (IsSummary(row, blocks[0].KeyColumn))
        {
            return false;
        }

        bool hasMarker = false;
        foreach (int column in valueColumns)
        {
            NumberForm form = row.Number(column, out _);
            if (form.IsNumber())
            {
                return true;
            }

            hasMarker |= form == NumberForm.Missing && !row[column].IsEmpty;
        }

        return hasMarker;
    }

    private bool IsSummary(RowReader row, int labelColumn)
    {
        if (labelColumn < 0 || row[labelColumn].ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            return false;
        }

        // In a covariance matrix, Total may be the row of an asset.
        string label = row.Text(labelColumn);
        return Vocabulary.IsSummary(label) && assets.Find(label) is null;
    }

    private void ReadRow(RowReader row)
    {
        if (longPath is not null && longPath.TryAdd(row))
        {
            return;
        }

        for (int block = 0; block < blocks.Length; block++)
        {
            (int key, LineMap lines, Series[] series) = blocks[block];
            int slot = layout.IsDated ? slots[block] : Keys.SlotOfLabel(row, key);
            if (slot < 0)
            {
                RequireNoValues(row, key, series);
            }
            else if (layout.IsLong)
            {
                ReadNamedValue(row, key, slot);
            }
            else
            {
                ReadValues(row, key, slot, lines, series);
            }
        }
    }

    // A block that has no date in this row must have no values either.
    private void RequireNoValues(RowReader row, int key, Series[] block)
    {
        foreach (Series series in block)
        {
            if (row.Number(series.Column, out _) != NumberForm.Missing && series.FirstText is null)
            {
                throw new InputException(NonDataRows.NotADate(grid, row.Line, key, row.Text(key)));
            }
        }
    }

    private void ReadNamedValue(RowReader row, int key, int slot)
    {
        int spelling = spellings.Find(row[layout.NameColumn]);
        if (spelling < 0 && !TryAddSpelling(row, out spelling))
        {
            return;
        }

        Series? series = seriesBySpelling[spelling];
        if (series is not null)
        {
            ReadValues(row, key, slot, series.Lines, [series]);
        }

        longPath?.Follow(spelling, series);
    }

    // False for a row with neither a name nor a value.
    private bool TryAddSpelling(RowReader row, out int spelling)
    {
        spelling = -1;
        string place = grid.Place(row.Line, layout.NameColumn);
        string name = row.Text(layout.NameColumn);
        if (name.Length == 0)
        {
            if (row.Number(valueColumns[0], out _) == NumberForm.Missing)
            {
                return false;
            }

            throw new InputException($"{place}: there is a value but no asset name. Add the name, or remove the row.");
        }

        spelling = spellings.Add(row[layout.NameColumn]);
        context.CheckAssets(spellings.Count, place);
        Series series = assets.Find(name)
            ?? assets.Add(layout.Blocks[0].Columns[0] with { Name = name }, new LineMap());
        seriesBySpelling.Add(assets.IsWanted(series) ? series : null);

        // The fast path follows each spelling on its own, so it ends once two of them stand for one asset.
        if (spellings.Count != assets.All.Count)
        {
            longPath?.Flush();
            longPath = null;
        }

        if (assets.KeepsAll)
        {
            presizer.PresizeNext(series, row.Line, assetsBefore: spelling, Keys.Count);
        }

        return true;
    }

    private void ReadValues(RowReader row, int key, int slot, LineMap lines, ReadOnlySpan<Series> block)
    {
        int earlierLine = lines.Add(slot, row.Line);
        if (earlierLine > 0)
        {
            repeatedDates.Add(row.Line);
            widePath?.Flush();
        }
        else if (widePath is not null && widePath.TryAdd(row, slot))
        {
            return;
        }

        foreach (Series series in block)
        {
            if (!series.TryReadCell(row, hasMissingCodes, out double value))
            {
                continue;
            }

            ref double cell = ref series.Values.At(slot);
            if (earlierLine > 0 && !double.IsNaN(cell) && cell != value)
            {
                throw Conflict(row, key, series, earlierLine);
            }

            cell = value;
        }
    }

    /// <summary>The wanted series of a <see cref="ColumnBlock"/>, and the lines that they share.</summary>
    private readonly record struct SeriesBlock(int KeyColumn, LineMap Lines, Series[] Series);
}
