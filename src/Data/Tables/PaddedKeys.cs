using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Data;

/// <summary>A cell and its separator in a vector, to be compared in one step with text that is not yet split.</summary>
/// <param name="Text">The two, and then the byte FF, which no UTF-8 text holds.</param>
/// <param name="Bits">A bit for each byte of the two.</param>
/// <param name="Length">The number of those bytes.</param>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(long))]
internal readonly record struct PaddedKey(Vector256<byte> Text, uint Bits, int Length)
{
    public const int Size = 32;

    /// <summary>A cell that is too long gives a key that matches nothing.</summary>
    public static PaddedKey Of(ReadOnlySpan<byte> cell, byte separator)
    {
        if (cell.Length >= Size)
        {
            return new PaddedKey(Vector256<byte>.AllBitsSet, Bits: 1, Length: 0);
        }

        Span<byte> bytes = stackalloc byte[Size];
        bytes.Fill(byte.MaxValue);
        cell.CopyTo(bytes);
        bytes[cell.Length] = separator;
        return new PaddedKey(Vector256.Create<byte>(bytes), (2u << cell.Length) - 1, cell.Length + 1);
    }

    /// <summary>Whether a text of at least <see cref="Size"/> bytes starts with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Starts(ref byte text) =>
        Vector256.Equals(Vector256.LoadUnsafe(ref text), Text).ExtractMostSignificantBits() == Bits;
}

/// <summary>The keys of an index as vectors, each made when it is first needed.</summary>
internal sealed class PaddedKeys(KeyIndex index, byte separator)
{
    private readonly List<PaddedKey> keys = [];

    /// <summary>The keys from a number on.</summary>
    public ReadOnlySpan<PaddedKey> From(int number)
    {
        while (keys.Count < index.Count)
        {
            keys.Add(PaddedKey.Of(index.BytesOf(keys.Count), separator));
        }

        return CollectionsMarshal.AsSpan(keys)[number..];
    }
}
