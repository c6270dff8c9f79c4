using System.Runtime.CompilerServices;
using CsvHelper;

namespace PortfolioOpt.Data;

/// <summary>
/// The fast path for those rows of a long table whose date and asset were seen before, and whose value is a bare
/// number for a later slot than any that the asset has. They are gathered in batches, to be parsed and stored later.
/// </summary>
internal sealed class LongTableFastPath
{
    private const int MostRows = 1 << 15;
    private const int NoSlot = int.MaxValue;

    private readonly KeyIndex keys;
    private readonly KeyIndex names;
    private readonly int width;
    private readonly int keyColumn;
    private readonly int nameColumn;
    private readonly int valueColumn;
    private readonly int[] unnamed;
    private readonly char decimalMark;
    private readonly DoubleBuffer<Batch> batches;

    // By the number of a name: the first slot that this path may take, and where the asset's values go.
    private int[] nextSlots = [];
    private (LineMap? Lines, ChunkedList<double>? Values)[] targets = [];

    /// <param name="layout">The table.</param>
    /// <param name="keys">The slots of the dates or labels so far.</param>
    /// <param name="names">The numbers of the names so far. No two of them may stand for one asset.</param>
    /// <param name="decimalMark">The mark of the table.</param>
    public LongTableFastPath(Layout layout, KeyIndex keys, KeyIndex names, char decimalMark)
    {
        this.keys = keys;
        this.names = names;
        this.decimalMark = decimalMark;
        width = layout.Header.Cells.Length;
        unnamed = layout.Unnamed;
        keyColumn = layout.Blocks[0].KeyColumn;
        nameColumn = layout.NameColumn;
        valueColumn = layout.Blocks[0].Columns[0].Index;
        batches = new(() => new Batch(), Store);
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
        targets[name] = (series?.Lines, series?.Values);
    }

    /// <summary>
    /// Reads on from a row of data up to the next row that needs a closer look, which is then the current one. False at
    /// the end.
    /// </summary>
    public bool ReadOn(CsvRowReader rows)
    {
        SkimResult result;
        do
        {
            Batch batch = BatchWithRoom();
            result = rows.Skim(new Gatherer(this, rows, batch), MostRows - batch.Count);
        } while (result == SkimResult.AllTaken);

        return result == SkimResult.RowDeclined;
    }

    /// <summary>
    /// Offers the current row again, now that its date has a slot. If it is declined, all rows before it are stored, so
    /// that it can take the slow path.
    /// </summary>
    public bool TryAdd(CsvRowReader rows)
    {
        bool isTaken = rows.Offer(new Gatherer(this, rows, BatchWithRoom()));
        if (!isTaken)
        {
            Flush();
        }

        return isTaken;
    }

    public void Flush() => batches.Flush();

    private Batch BatchWithRoom()
    {
        if (batches.Current.Count == MostRows)
        {
            batches.Swap();
        }

        return batches.Current;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryGather(CsvRowReader rows, CsvReader record, int line, Batch batch)
    {
        if (record.FieldCount != width || (unnamed.Length > 0 && !AreUnnamedEmpty(record)))
        {
            return false;
        }

        // An unknown date or name gives -1, which fails the test below.
        int slot = keys.Find(record.GetSpan(keyColumn));
        int name = names.Find(record.GetSpan(nameColumn));
        int[] firstFree = nextSlots;
        if ((uint)name >= (uint)firstFree.Length || slot < firstFree[name])
        {
            return false;
        }

        int count = batch.Count;
        ulong word = ShortNumbers.Pack(record.GetSpan(valueColumn));
        if (!ShortNumbers.IsNumber(word, decimalMark) && !TryOtherNumber(rows, out batch.Others[count]))
        {
            return false;
        }

        firstFree[name] = slot + 1;
        batch.Words[count] = word;
        batch.Places[count] = (name, slot, line);
        batch.Count = count + 1;
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryOtherNumber(CsvRowReader rows, out double value) =>
        rows.TryBareNumber(valueColumn, out value) && value > CellText.HighestMissingCode;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool AreUnnamedEmpty(CsvReader record)
    {
        foreach (int column in unnamed)
        {
            if (!record.GetSpan(column).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Batch batch)
    {
        Span<double> values = batch.Values.AsSpan(0, batch.Count);
        ShortNumbers.Parse(batch.Words, decimalMark, values);
        (int, int, int)[] places = batch.Places;
        double[] others = batch.Others;
        (LineMap?, ChunkedList<double>?)[] byName = targets;
        for (int i = 0; i < values.Length; i++)
        {
            (int name, int slot, int line) = places[i];
            if (byName[name] is ({ } lines, { } cells))
            {
                lines.Add(slot, line);
                cells.At(slot) = double.IsNaN(values[i]) ? others[i] : values[i];
            }
        }

        batch.Count = 0;
    }

    private readonly struct Gatherer(LongTableFastPath table, CsvRowReader rows, Batch batch) : IRecordTaker
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryTake(CsvReader record, int line) => table.TryGather(rows, record, line, batch);
    }

    private sealed class Batch
    {
        public int Count { get; set; }

        public (int Name, int Slot, int Line)[] Places { get; } =
            GC.AllocateUninitializedArray<(int, int, int)>(MostRows);

        /// <summary>The packed cell of each row.</summary>
        public ulong[] Words { get; } = GC.AllocateUninitializedArray<ulong>(ShortNumbers.PaddedLength(MostRows));

        /// <summary>The value of each row whose word is no short number.</summary>
        public double[] Others { get; } = GC.AllocateUninitializedArray<double>(MostRows);

        public double[] Values { get; } = GC.AllocateUninitializedArray<double>(MostRows);
    }
}
