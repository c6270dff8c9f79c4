using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Data;

/// <summary>A list that grows without copying, and takes no room for long stretches that are never written.</summary>
/// <param name="empty">The value of an entry that was never written.</param>
/// <param name="reserve">Told of each allocation before it is made.</param>
/// <param name="expected">The likely length. So many entries are kept in one array, which need not be copied if that length is right.</param>
internal sealed class Chunks<T>(T empty, Action<int>? reserve = null, int expected = 0)
    where T : struct
{
    private const int Shift = 8;
    private const int Size = 1 << Shift;

    private T[] first = Filled(expected, empty, reserve);
    private T[]?[] chunks = [];

    public T this[int index] => index < first.Length ? first[index] : index >> Shift < chunks.Length && chunks[index >> Shift] is T[] chunk ? chunk[index & (Size - 1)] : empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T At(int index) => ref (uint)index < (uint)first.Length
        ? ref first[index]
        : ref ((index >> Shift < chunks.Length ? chunks[index >> Shift] : null) ?? Allocate(index >> Shift))[index & (Size - 1)];

    /// <summary>The entries from an index on that lie side by side: at least one, and at most <paramref name="most"/>.</summary>
    public Span<T> Stretch(int index, int most) =>
        MemoryMarshal.CreateSpan(ref At(index), Math.Min(most, index < first.Length ? first.Length - index : Size - (index & (Size - 1))));

    /// <summary>Gives up the first entries as an array, and is empty afterwards.</summary>
    public T[] Take(int length)
    {
        T[] target = first.Length == length ? first : GC.AllocateUninitializedArray<T>(length);
        for (int start = 0; start < length && first.Length < length; start += Size)
        {
            Span<T> part = target.AsSpan(start, Math.Min(Size, target.Length - start));
            if (chunks.ElementAtOrDefault(start >> Shift) is T[] chunk)
            {
                chunk.AsSpan(0, part.Length).CopyTo(part);
            }
            else
            {
                part.Fill(empty);
            }
        }

        if (target != first)
        {
            first.AsSpan(0, Math.Min(first.Length, length)).CopyTo(target);
        }

        Clear();
        return target;
    }

    public void Clear() => (first, chunks) = ([], []);

    // Pinned, because the collector would otherwise copy every chunk twice as it ages.
    private static T[] Filled(int length, T empty, Action<int>? reserve)
    {
        reserve?.Invoke(length);
        T[] array = length == 0 ? [] : GC.AllocateUninitializedArray<T>(length, pinned: true);
        Array.Fill(array, empty);
        return array;
    }

    private T[] Allocate(int number)
    {
        int longer = number < chunks.Length ? chunks.Length : Math.Max(number + 1, 2 * chunks.Length);
        reserve?.Invoke(longer - chunks.Length);
        Array.Resize(ref chunks, longer);
        return chunks[number] = Filled(Size, empty, reserve);
    }
}
