using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Data;

/// <summary>A list that grows without copying, and takes no room for long stretches that are never written.</summary>
/// <param name="empty">The value of an entry that was never written.</param>
/// <param name="reserve">Told of each allocation before it is made.</param>
internal sealed class Chunks<T>(T empty, Action<int>? reserve = null)
    where T : struct
{
    private const int Shift = 8;
    private const int Size = 1 << Shift;

    private T[] first = [];
    private T[]?[] chunks = [];

    // So much of the first array is in use. The rest has not been touched, and holds anything.
    private int ready;

    public T this[int index] =>
        index < ready ? first[index]
        : index >> Shift < chunks.Length && chunks[index >> Shift] is T[] chunk ? chunk[index & (Size - 1)]
        : empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T At(int index) => ref index < ready ? ref first[index] : ref Beyond(index);

    /// <summary>
    /// The entries from an index on that lie side by side: at least one, and at most <paramref name="most"/>.
    /// </summary>
    public Span<T> Stretch(int index, int most) =>
        MemoryMarshal.CreateSpan(
            ref At(index),
            Math.Min(most, index < ready ? ready - index : Size - (index & (Size - 1)))
        );

    /// <summary>
    /// Keeps so many entries in one array, which need not be copied if that turns out to be the length.
    /// It does nothing for a list that has outgrown its first chunk.
    /// </summary>
    public void Expect(int length)
    {
        if (first.Length == 0 && chunks.Length <= 1 && (chunks.Length == 0 || length >= Size))
        {
            reserve?.Invoke(length);
            first = GC.AllocateUninitializedArray<T>(length, pinned: true);
            ReadOnlySpan<T> written = chunks.Length == 0 ? [] : chunks[0];
            written.CopyTo(first);
            ready = written.Length;
            chunks = [];
        }
    }

    /// <summary>Gives up the first entries as an array, and is empty afterwards.</summary>
    public T[] Take(int length)
    {
        Prepare(Math.Min(length, first.Length));
        T[] target = first.Length == length ? first : GC.AllocateUninitializedArray<T>(length);
        for (int start = first.Length & ~(Size - 1); start < length && first.Length < length; start += Size)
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

    public void Clear() => (first, ready, chunks) = ([], 0, []);

    private ref T Beyond(int index)
    {
        if (index < first.Length)
        {
            Prepare(Math.Min((index | (Size - 1)) + 1, first.Length));
            return ref first[index];
        }

        return ref ((index >> Shift < chunks.Length ? chunks[index >> Shift] : null) ?? Allocate(index >> Shift))[
            index & (Size - 1)
        ];
    }

    private void Prepare(int length)
    {
        if (length > ready)
        {
            first.AsSpan(ready..length).Fill(empty);
            ready = length;
        }
    }

    private T[] Allocate(int number)
    {
        int longer = number < chunks.Length ? chunks.Length : Math.Max(number + 1, 2 * chunks.Length);
        reserve?.Invoke(longer - chunks.Length + Size);
        Array.Resize(ref chunks, longer);

        // Pinned, because the collector would otherwise copy every chunk twice as it ages.
        T[] chunk = GC.AllocateUninitializedArray<T>(Size, pinned: true);
        chunk.AsSpan().Fill(empty);
        return chunks[number] = chunk;
    }
}
