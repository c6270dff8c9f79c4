using System.Runtime.CompilerServices;
using System.Text;

namespace PortfolioOpt.Data;

/// <summary>
/// The fast path for those rows of a long table whose date and asset were seen before, and whose value is a bare
/// number for a later slot than any that the asset has. They are gathered in batches, to be parsed and stored later.
/// </summary>
internal sealed class LongTableFastPath
{
    private const int NoSlot = int.MaxValue;

    // With fewer short rows than this share, CsvHelper is quicker, as it parses long numbers in less time.
    private const double LeastShortShare = 0.9;

    // A sorted run must have so many rows to be worth a loop of its own. After so many others it is tried again.
    private const int FewestSorted = 4;
    private const int MostGeneralRows = 256;

    private readonly KeyIndex keys;
    private readonly KeyIndex names;
    private readonly int width;
    private readonly int keyColumn;
    private readonly int nameColumn;
    private readonly int valueColumn;
    private readonly int[] unnamed;
    private readonly char decimalMark;
    private readonly BatchQueue<LongTableBatch> batches;
    private readonly SortedLines? sortedLines;

    // The rows that are left to the general loop, and the line after them.
    private int generalRows = 1;
    private int nextSortedLine;

    // By the number of a name: the first slot that this path may take, and where the asset's values go.
    private int[] nextSlots = [];
    private Series?[] targets = [];

    /// <param name="layout">The table.</param>
    /// <param name="keys">The slots of the dates or labels so far.</param>
    /// <param name="names">The numbers of the names so far. No two of them may stand for one asset.</param>
    /// <param name="separator">The separator of its cells.</param>
    /// <param name="decimalMark">The mark of the table.</param>
    public LongTableFastPath(Layout layout, KeyIndex keys, KeyIndex names, char separator, char decimalMark)
    {
        this.keys = keys;
        this.names = names;
        this.decimalMark = decimalMark;
        width = layout.Header.Cells.Length;
        unnamed = layout.Unnamed;
        keyColumn = layout.Blocks[0].KeyColumn;
        nameColumn = layout.NameColumn;
        valueColumn = layout.Blocks[0].Columns[0].Index;
        sortedLines = SortedLines.Of(layout, keys, names, separator, decimalMark);
        batches = new(() => new LongTableBatch(), batch => batch.Store(targets, decimalMark));
    }

    /// <summary>Whether the first rows of a table are short lines with short numbers, as those of prices are.</summary>
    public static bool HasShortRows(TablePreview preview, Layout layout)
    {
        int valueColumn = layout.Blocks[0].Columns[0].Index;
        bool IsShort(TextRow row) =>
            row.Cells.Sum(cell => Encoding.UTF8.GetByteCount(cell) + 1) <= ShortLine.MostBytes
            && row[valueColumn] is { Length: <= ShortNumbers.Longest } and not ['-', ..];
        return preview.Body.Count(IsShort) >= LeastShortShare * preview.Body.Length;
    }

    /// <summary>
    /// Notes where an asset stands after a row that took the slow path. The series is null if it was not asked for.
    /// </summary>
    public void Follow(int name, Series? series)
    {
        if (name >= nextSlots.Length)
        {
            int known = nextSlots.Length;
            Array.Resize(ref nextSlots, 2 * (name + 1));
            Array.Resize(ref targets, nextSlots.Length);
            nextSlots.AsSpan(known).Fill(NoSlot);
        }

        nextSlots[name] = series switch
        {
            null => 0,
            { Form: NumberForm.Plain } => series.Lines.End,

            // The first number of a series takes the slow path, which notes its form.
            _ => NoSlot,
        };
        targets[name] = series;
    }

    /// <summary>
    /// Reads on from a row of data up to the next row that needs a closer look, which is then the current one. False at
    /// the end.
    /// </summary>
    public bool ReadOn(RowReader rows)
    {
        SkimResult result;
        do
        {
            LongTableBatch batch = BatchWithRoom();
            result = rows is UnquotedRowReader unquoted
                ? SkimShortLines(unquoted, batch)
                : ((CsvRowReader)rows).Skim(new Gatherer(this, batch), LongTableBatch.MostRows - batch.Count);
        } while (result == SkimResult.AllTaken);

        return result == SkimResult.RowDeclined;
    }

    /// <summary>
    /// Offers the current row again, now that its date has a slot. If it is declined, it can take the slow path: the
    /// rows before it are then stored, unless its name is new.
    /// </summary>
    public bool TryAdd(RowReader row)
    {
        bool isTaken = TryGather(new CurrentRecord(row), row.Line, BatchWithRoom());
        if (!isTaken && names.Find(row[nameColumn]) >= 0)
        {
            Flush();
        }

        return isTaken;
    }

    public void Flush() => batches.Flush();

    // The general loop takes the line that ends a sorted run, and ever more lines while no such run follows.
    private SkimResult SkimShortLines(UnquotedRowReader rows, LongTableBatch batch)
    {
        if (rows.NextLine >= nextSortedLine)
        {
            int sorted = sortedLines?.Gather(rows, nextSlots, batch) ?? 0;
            generalRows = sorted >= FewestSorted ? 1 : Math.Min(2 * generalRows, MostGeneralRows);
            nextSortedLine = rows.NextLine + generalRows;
        }

        int room = LongTableBatch.MostRows - batch.Count;
        return rows.Skim(new Gatherer(this, batch), Math.Min(nextSortedLine - rows.NextLine, room));
    }

    private LongTableBatch BatchWithRoom()
    {
        if (batches.Current.Count == LongTableBatch.MostRows)
        {
            batches.Swap();
        }

        return batches.Current;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryGather<TRecord>(TRecord record, int line, LongTableBatch batch)
        where TRecord : IRecord, allows ref struct
    {
        if (record.Count != width)
        {
            return false;
        }

        foreach (int column in unnamed)
        {
            if (!record.IsEmpty(column))
            {
                return false;
            }
        }

        // An unknown date or name gives -1, which fails the test below.
        int slot = record.Find(keyColumn, keys);
        int name = record.Find(nameColumn, names);
        int[] firstFree = nextSlots;
        if ((uint)name >= (uint)firstFree.Length || slot < firstFree[name])
        {
            return false;
        }

        ulong word = record.Pack(valueColumn);
        if (!ShortNumbers.IsNumber(word, decimalMark))
        {
            ref double other = ref batch.NextOther;
            if (!record.TryPlainNumber(valueColumn, out other) || other <= CellText.HighestMissingCode)
            {
                return false;
            }
        }

        firstFree[name] = slot + 1;
        batch.Add(name, slot, line, word);
        return true;
    }

    private readonly struct Gatherer(LongTableFastPath table, LongTableBatch batch) : IRecordTaker
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryTake<TRecord>(TRecord record, int line)
            where TRecord : IRecord, allows ref struct => table.TryGather(record, line, batch);
    }
}
