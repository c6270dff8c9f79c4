using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Data;

/// <summary>
/// The first line of a text without quotes, split by one or two vector comparisons into a word with a bit for each byte
/// that ends a cell. Cells are loaded whole with the bytes after them, which are then masked.
/// </summary>
internal readonly ref struct ShortLine : IRecord
{
    /// <summary>A line is short if its break starts within so many bytes: one for each bit of a word.</summary>
    public const int MostBytes = 64;

    /// <summary>The text must be so long, for a vector to be loaded at any place in the line.</summary>
    public const int BytesNeeded = MostBytes + 16;

    private const int HalfOfBytes = MostBytes / 2;

    private readonly ref byte text;
    private readonly ulong breaks;
    private readonly ulong cellEnds;
    private readonly RowReader reader;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShortLine(ReadOnlySpan<byte> rest, Vector256<byte> separators, RowReader reader)
    {
        // This slice checks the length for every load below.
        text = ref MemoryMarshal.GetReference(rest[..BytesNeeded]);
        this.reader = reader;
        var bytes = Vector256.LoadUnsafe(ref text);
        ulong lineEnds = BreaksIn(bytes);
        ulong marks = Vector256.Equals(bytes, separators).ExtractMostSignificantBits();
        if (lineEnds == 0)
        {
            bytes = Vector256.LoadUnsafe(ref text, HalfOfBytes);
            lineEnds = BreaksIn(bytes) << HalfOfBytes;
            marks |= (ulong)Vector256.Equals(bytes, separators).ExtractMostSignificantBits() << HalfOfBytes;
        }

        ulong upToFirstBreak = lineEnds ^ (lineEnds - 1);
        breaks = lineEnds;
        cellEnds = (marks | lineEnds) & upToFirstBreak;
    }

    /// <summary>If false, the other members mean nothing.</summary>
    public bool IsShort => breaks != 0;

    public int Count => BitOperations.PopCount(cellEnds);

    public int LengthWithBreak
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int length = BitOperations.TrailingZeroCount(breaks);
            if (Unsafe.Add(ref text, length) == '\r' && Unsafe.Add(ref text, length + 1) == '\n')
            {
                return length + 2;
            }

            return length + 1;
        }
    }

    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // Each step drops the lowest bit of both, which is the first cell that is left.
            ulong starts = (cellEnds << 1) | 1;
            ulong ends = cellEnds;
            for (int i = column; i > 0; i--)
            {
                starts &= starts - 1;
                ends &= ends - 1;
            }

            int start = BitOperations.TrailingZeroCount(starts);
            int length = BitOperations.TrailingZeroCount(ends) - start;
            return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref text, (uint)start), length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmpty(int column) => this[column].IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int column, KeyIndex index)
    {
        ReadOnlySpan<byte> cell = this[column];
        return index.Find(cell, Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(cell)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Pack(int column)
    {
        ReadOnlySpan<byte> cell = this[column];
        return ShortNumbers.Pack(Unsafe.ReadUnaligned<ulong>(ref MemoryMarshal.GetReference(cell)), cell.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPlainNumber(int column, out double value) =>
        PlainNumbers.TryParse(this[column], reader.DecimalMark, out value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BreaksIn(Vector256<byte> bytes)
    {
        Vector256<byte> feeds = Vector256.Equals(bytes, Vector256.Create((byte)'\n'));
        return (feeds | Vector256.Equals(bytes, Vector256.Create((byte)'\r'))).ExtractMostSignificantBits();
    }
}
