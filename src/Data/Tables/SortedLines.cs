using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Data;

/// <summary>
/// The quickest way through the narrowest long table, which has the most rows for its size: a date and a name, in
/// either order, and then a price. In a sorted table one of the two stays and the other goes through the known keys in
/// turn. Such a run of lines is compared with what it should be, and is never split.
/// </summary>
internal sealed class SortedLines
{
    private const int ValueColumn = 2;

    // A run across the assets is checked ahead for so many of them.
    private const int LongestRun = 512;

    // Enough for every load of one line.
    private const int BytesNeeded = 3 * PaddedKey.Size;

    private readonly bool startsWithName;
    private readonly KeyIndex dates;
    private readonly KeyIndex names;
    private readonly PaddedKeys paddedDates;
    private readonly PaddedKeys paddedNames;
    private readonly byte decimalMark;

    private SortedLines(Layout layout, KeyIndex dates, KeyIndex names, byte separator, byte decimalMark)
    {
        startsWithName = layout.NameColumn == 0;
        this.dates = dates;
        this.names = names;
        paddedDates = new PaddedKeys(dates, separator);
        paddedNames = new PaddedKeys(names, separator);
        this.decimalMark = decimalMark;
    }

    /// <summary>Null for a table with other columns.</summary>
    public static SortedLines? Of(Layout layout, KeyIndex dates, KeyIndex names, char separator, char decimalMark)
    {
        bool endsInValue = layout.Header.Cells.Length == ValueColumn + 1 && layout.Columns.First().Index == ValueColumn;
        return endsInValue && separator != decimalMark && BitConverter.IsLittleEndian
            ? new SortedLines(layout, dates, names, (byte)separator, (byte)decimalMark)
            : null;
    }

    /// <summary>Moves the run that follows the last date and name found to a batch, and gives its length.</summary>
    /// <param name="rows">The text.</param>
    /// <param name="nextSlots">By the number of a name: the first slot that may be taken, which is kept up.</param>
    /// <param name="batch">Takes as many rows as it has room for.</param>
    public int Gather(UnquotedRowReader rows, int[] nextSlots, LongTableBatch batch)
    {
        if (names.LastFound >= nextSlots.Length)
        {
            return 0;
        }

        int across = GatherAssets(rows, nextSlots, batch);
        return across > 0 ? across : GatherDates(rows, nextSlots, batch);
    }

    // The next assets on the same date.
    private int GatherAssets(UnquotedRowReader rows, int[] nextSlots, LongTableBatch batch)
    {
        int name = names.LastFound + 1;
        int slot = dates.LastFound;
        int line = rows.NextLine;
        Span<int> ahead = nextSlots.AsSpan(name, Math.Min(LongestRun, nextSlots.Length - name));
        int free = ahead.IndexOfAnyExceptInRange(0, slot) is >= 0 and int taken ? taken : ahead.Length;
        var nameColumn = new Column(paddedNames.From(name), step: 1);
        var dateColumn = new Column(paddedDates.From(slot), step: 0);
        int count = Take(rows, nameColumn, dateColumn, batch.FreeWords, most: Math.Min(free, nameColumn.Keys.Length));
        if (count > 0)
        {
            batch.AddAssets(name, slot, line, count);
            ahead[..count].Fill(slot + 1);
            names.LastFound += count;
        }

        return count;
    }

    // The next dates of the same asset.
    private int GatherDates(UnquotedRowReader rows, int[] nextSlots, LongTableBatch batch)
    {
        int name = names.LastFound;
        int slot = dates.LastFound + 1;
        int line = rows.NextLine;
        var nameColumn = new Column(paddedNames.From(name), step: 0);
        var dateColumn = new Column(paddedDates.From(slot), step: 1);
        int free = slot >= nextSlots[name] ? dateColumn.Keys.Length : 0;
        int count = Take(rows, nameColumn, dateColumn, batch.FreeWords, most: free);
        if (count > 0)
        {
            batch.AddDates(name, slot, line, count);
            nextSlots[name] = slot + count;
            dates.LastFound += count;
        }

        return count;
    }

    private int Take(UnquotedRowReader rows, Column name, Column date, Span<ulong> room, int most)
    {
        Span<ulong> words = room[..Math.Min(room.Length, Math.Min(most, rows.LinesAllowed))];
        (int lines, int bytes) = startsWithName
            ? Match(rows.Unread, name, date, words)
            : Match(rows.Unread, date, name, words);
        rows.Pass(lines, bytes);
        return lines;
    }

    // Packs the value of each line until one is not as expected, or the words are full. It makes no call, and has
    // little state, so that all of it stays in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (int Lines, int Bytes) Match(ReadOnlySpan<byte> text, Column left, Column right, Span<ulong> words)
    {
        if (text.Length < BytesNeeded)
        {
            return (0, 0);
        }

        ref byte line = ref MemoryMarshal.GetReference(text);
        ref byte lastStart = ref Unsafe.Add(ref line, text.Length - BytesNeeded);
        ref PaddedKey first = ref MemoryMarshal.GetReference(left.Keys);
        ref PaddedKey second = ref MemoryMarshal.GetReference(right.Keys);
        nint firstStride = left.Step * Unsafe.SizeOf<PaddedKey>();
        nint secondStride = right.Step * Unsafe.SizeOf<PaddedKey>();
        int count = 0;
        for (; count < words.Length && !Unsafe.IsAddressGreaterThan(ref line, ref lastStart); count++)
        {
            ref byte secondCell = ref Unsafe.Add(ref line, (uint)first.Length);
            if (!first.Starts(ref line) || !second.Starts(ref secondCell))
            {
                break;
            }

            ref byte value = ref Unsafe.Add(ref secondCell, (uint)second.Length);
            uint length = LengthOfNumber(ref value, decimalMark);
            ref byte end = ref Unsafe.Add(ref value, length);
            if (length - 1 >= ShortNumbers.Longest)
            {
                break;
            }

            if (end != '\n')
            {
                if (end != '\r' || Unsafe.Add(ref end, 1) != '\n')
                {
                    break;
                }

                end = ref Unsafe.Add(ref end, 1);
            }

            words[count] = ShortNumbers.PackShort(Unsafe.ReadUnaligned<ulong>(ref value), (int)length);
            line = ref Unsafe.Add(ref end, 1);
            first = ref Unsafe.AddByteOffset(ref first, firstStride);
            second = ref Unsafe.AddByteOffset(ref second, secondStride);
        }

        return (count, (int)Unsafe.ByteOffset(ref MemoryMarshal.GetReference(text), ref line));
    }

    // The digits at the start of a text, and a decimal mark among them if a digit follows it. A long number gives some
    // length above that of a short one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint LengthOfNumber(ref byte text, byte decimalMark)
    {
        Vector128<byte> digits = Vector128.LoadUnsafe(ref text) - Vector128.Create((byte)'0');
        uint others = ~Vector128.LessThan(digits, Vector128.Create((byte)10)).ExtractMostSignificantBits();
        uint whole = (uint)BitOperations.TrailingZeroCount(others);
        uint withDecimals = (uint)BitOperations.TrailingZeroCount(others & (others - 1));
        if (Unsafe.Add(ref text, whole) == decimalMark && withDecimals > whole + 1)
        {
            return withDecimals;
        }

        return whole;
    }

    /// <summary>The keys that a column should have: the first again and again (step 0), or each in turn (1).</summary>
    private readonly ref struct Column(ReadOnlySpan<PaddedKey> keys, int step)
    {
        public ReadOnlySpan<PaddedKey> Keys { get; } = keys;

        public int Step => step;
    }
}
