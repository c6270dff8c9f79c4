using System.Runtime.CompilerServices;
using CsvHelper;

namespace PortfolioOpt.Data;

/// <summary>
/// The quick way through a long table. It takes rows that hold no news: a known date, a known name, and a bare
/// number for a slot that the asset has not reached yet. They are gathered in batches, to be parsed and stored later.
/// </summary>
internal sealed class LongRows
{
    private const int MostRows = 1 << 15;

    private readonly KeyIndex keys;
    private readonly KeyIndex names;
    private readonly int width;
    private readonly int keyColumn;
    private readonly int nameColumn;
    private readonly int valueColumn;
    private readonly int[] unnamed;
    private readonly char decimalMark;
    private readonly Relay<Batch> relay;

    // By name: the first slot that may be taken, and where its values go.
    private int[] ends = [];
    private (LineMap? Lines, Chunks<double>? Values)[] targets = [];

    /// <param name="layout">The table.</param>
    /// <param name="keys">The slots of the dates or labels so far.</param>
    /// <param name="names">The numbers of the names so far. No two of them may stand for one asset.</param>
    /// <param name="decimalMark">The mark of the table.</param>
    public LongRows(Layout layout, KeyIndex keys, KeyIndex names, char decimalMark)
    {
        this.keys = keys;
        this.names = names;
        this.decimalMark = decimalMark;
        width = layout.Header.Cells.Length;
        unnamed = layout.Unnamed;
        keyColumn = layout.Blocks[0].Key;
        nameColumn = layout.NameColumn;
        valueColumn = layout.Blocks[0].Columns[0].Index;
        relay = new(() => new Batch(), Store);
    }

    /// <summary>
    /// Notes where an asset stands after a row that went the slow way. The series is null if it was not asked for.
    /// </summary>
    public void Follow(int name, Series? series)
    {
        if (name >= ends.Length)
        {
            int known = ends.Length;
            Array.Resize(ref ends, 2 * (name + 1));
            Array.Resize(ref targets, ends.Length);
            ends.AsSpan(known).Fill(int.MaxValue);
        }

        // The first number of each series goes the slow way, which notes its form.
        ends[name] =
            series is null ? 0
            : series.Form == NumberForm.Plain ? series.Lines.End
            : int.MaxValue;
        targets[name] = (series?.Lines, series?.Values);
    }

    /// <summary>
    /// Reads on from a row of data up to the next row that needs a closer look, which is then the current one. False at
    /// the end.
    /// </summary>
    public bool ReadOn(TextRows rows)
    {
        bool? hasRow = null;
        while (hasRow is null)
        {
            Batch batch = BatchWithRoom();
            hasRow = rows.Skim(new Gatherer(this, rows, batch), MostRows - batch.Count);
        }

        return hasRow.Value;
    }

    /// <summary>
    /// Takes the current row if its date was its only news. Otherwise stores all rows before it, so that it can go the
    /// slow way.
    /// </summary>
    public bool TryAdd(TextRows rows)
    {
        bool isTaken = rows.Offer(new Gatherer(this, rows, BatchWithRoom()));
        if (!isTaken)
        {
            Flush();
        }

        return isTaken;
    }

    public void Flush() => relay.Flush();

    private Batch BatchWithRoom()
    {
        if (relay.Batch.Count == MostRows)
        {
            relay.Pass();
        }

        return relay.Batch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryGather(TextRows rows, CsvReader record, int line, Batch batch)
    {
        if (record.FieldCount != width || (unnamed.Length > 0 && !AreUnnamedEmpty(record)))
        {
            return false;
        }

        int slot = keys.Find(record.GetSpan(keyColumn));
        int name = names.Find(record.GetSpan(nameColumn));
        int[] ends = this.ends;
        if ((uint)name >= (uint)ends.Length || slot < ends[name])
        {
            return false;
        }

        int count = batch.Count;
        ulong word = ShortNumbers.Pack(record.GetSpan(valueColumn));
        if (!ShortNumbers.IsNumber(word, decimalMark) && !TryOtherNumber(rows, out batch.Others[count]))
        {
            return false;
        }

        ends[name] = slot + 1;
        batch.Words[count] = word;
        batch.Places[count] = (name, slot, line);
        batch.Count = count + 1;
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryOtherNumber(TextRows rows, out double value) =>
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
        var (places, others, byName) = (batch.Places, batch.Others, targets);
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

    private readonly struct Gatherer(LongRows table, TextRows rows, Batch batch) : IRecordTaker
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
        public ulong[] Words { get; } = GC.AllocateUninitializedArray<ulong>(ShortNumbers.Room(MostRows));

        /// <summary>The value of each row whose word is no short number.</summary>
        public double[] Others { get; } = GC.AllocateUninitializedArray<double>(MostRows);

        public double[] Values { get; } = GC.AllocateUninitializedArray<double>(MostRows);
    }
}
