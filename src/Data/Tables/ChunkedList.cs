using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Data;

/// <summary>
/// A list that grows without copying, and takes no room for long stretches that are never written. Its entries lie in
/// chunks of a fixed size, bar those in the one array that <see cref="Presize"/> allocates for its start.
/// </summary>
/// <param name="empty">The value of an entry that was never written.</param>
/// <param name="reserve">Told of each allocation before it is made.</param>
internal sealed class ChunkedList<T>(T empty, Action<int>? reserve = null)
    where T : struct
{
    private const int ChunkShift = 8;
    private const int ChunkSize = 1 << ChunkShift;
    private const int OffsetMask = ChunkSize - 1;

    private T[] presized = [];
    private T[]?[] chunks = [];

    // So many entries of the presized array are initialised. The rest have not been touched, and hold anything.
    private int initialised;

    public T this[int index]
    {
        get
        {
            if (index < initialised)
            {
                return presized[index];
            }

            return ChunkOf(index) is T[] chunk ? chunk[index & OffsetMask] : empty;
        }
    }

    /// <summary>An entry to write to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T At(int index) => ref index < initialised ? ref presized[index] : ref MakeRoomFor(index);

    /// <summary>Writes so many entries from an index on: the first of a source, and those at each stride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyEvery(int stride, ReadOnlySpan<T> source, int index, int count)
    {
        // Entries that are about to be written need no empty value first.
        if (index <= initialised)
        {
            initialised = Math.Max(initialised, Math.Min(index + count, presized.Length));
        }

        int done = 0;
        while (done < count)
        {
            Span<T> stretch = Stretch(index + done, count - done);
            for (int i = 0, from = done * stride; i < stretch.Length; i++, from += stride)
            {
                stretch[i] = source[from];
            }

            done += stretch.Length;
        }
    }

    /// <summary>
    /// Keeps so many entries in one array, which need not be copied if that turns out to be the length.
    /// It does nothing for a list that has outgrown its first chunk.
    /// </summary>
    public void Presize(int length)
    {
        bool holdsAllChunks = chunks.Length == 0 || (chunks.Length == 1 && length >= ChunkSize);
        if (presized.Length > 0 || !holdsAllChunks)
        {
            return;
        }

        reserve?.Invoke(length);
        presized = GC.AllocateUninitializedArray<T>(length, pinned: true);
        ReadOnlySpan<T> written = chunks.Length == 0 ? [] : chunks[0];
        written.CopyTo(presized);
        initialised = written.Length;
        chunks = [];
    }

    /// <summary>Gives up the first entries as an array, and is empty afterwards.</summary>
    public T[] Take(int length)
    {
        InitialiseUpTo(Math.Min(length, presized.Length));
        T[] taken = presized.Length == length ? presized : CopyFirst(length);
        Clear();
        return taken;
    }

    public void Clear()
    {
        presized = [];
        initialised = 0;
        chunks = [];
    }

    // The entries from an index on that lie side by side: at least one, and at most so many.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Stretch(int index, int most)
    {
        ref T start = ref At(index);
        int adjacent = index < initialised ? initialised - index : ChunkSize - (index & OffsetMask);
        return MemoryMarshal.CreateSpan(ref start, Math.Min(most, adjacent));
    }

    private T[] CopyFirst(int length)
    {
        T[] copy = GC.AllocateUninitializedArray<T>(length);
        for (int start = presized.Length & ~OffsetMask; start < length; start += ChunkSize)
        {
            Span<T> part = copy.AsSpan(start, Math.Min(ChunkSize, length - start));
            if (ChunkOf(start) is T[] chunk)
            {
                chunk.AsSpan(0, part.Length).CopyTo(part);
            }
            else
            {
                part.Fill(empty);
            }
        }

        // This comes last, because the presized array may end inside a chunk.
        presized.AsSpan(0, Math.Min(presized.Length, length)).CopyTo(copy);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T[]? ChunkOf(int index) => index >> ChunkShift < chunks.Length ? chunks[index >> ChunkShift] : null;

    private ref T MakeRoomFor(int index)
    {
        if (index < presized.Length)
        {
            int endOfChunk = (index | OffsetMask) + 1;
            InitialiseUpTo(Math.Min(endOfChunk, presized.Length));
            return ref presized[index];
        }

        T[] chunk = ChunkOf(index) ?? AddChunk(index >> ChunkShift);
        return ref chunk[index & OffsetMask];
    }

    private void InitialiseUpTo(int length)
    {
        if (length > initialised)
        {
            presized.AsSpan(initialised..length).Fill(empty);
            initialised = length;
        }
    }

    private T[] AddChunk(int number)
    {
        int capacity = number < chunks.Length ? chunks.Length : Math.Max(number + 1, 2 * chunks.Length);
        reserve?.Invoke(capacity - chunks.Length + ChunkSize);
        Array.Resize(ref chunks, capacity);

        // Pinned, because the collector would otherwise copy every chunk twice as it ages.
        T[] chunk = GC.AllocateUninitializedArray<T>(ChunkSize, pinned: true);
        chunk.AsSpan().Fill(empty);
        chunks[number] = chunk;
        return chunk;
    }
}
