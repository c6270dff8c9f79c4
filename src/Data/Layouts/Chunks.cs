using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>A list that grows without copying, and takes no room for long stretches that are never written.</summary>
/// <param name="empty">The value of an entry that was never written.</param>
/// <param name="reserve">Told of each allocation before it is made.</param>
internal sealed class Chunks<T>(T empty, Action<int>? reserve = null)
    where T : struct
{
    private const int Shift = 8;
    private const int Size = 1 << Shift;

    private T[]?[] chunks = [];

    public T this[int index] => index >> Shift < chunks.Length && chunks[index >> Shift] is T[] chunk ? chunk[index & (Size - 1)] : empty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T At(int index) => ref ((index >> Shift < chunks.Length ? chunks[index >> Shift] : null) ?? Allocate(index >> Shift))[index & (Size - 1)];

    /// <summary>Copies the first entries, as many as fit.</summary>
    public void CopyTo(Span<T> target)
    {
        for (int start = 0; start < target.Length; start += Size)
        {
            Span<T> part = target.Slice(start, Math.Min(Size, target.Length - start));
            if (chunks.ElementAtOrDefault(start >> Shift) is T[] chunk)
            {
                chunk.AsSpan(0, part.Length).CopyTo(part);
            }
            else
            {
                part.Fill(empty);
            }
        }
    }

    public void Clear() => chunks = [];

    private T[] Allocate(int number)
    {
        int longer = number < chunks.Length ? chunks.Length : Math.Max(number + 1, 2 * chunks.Length);
        reserve?.Invoke(Size + longer - chunks.Length);
        Array.Resize(ref chunks, longer);
        T[] chunk = new T[Size];
        Array.Fill(chunk, empty);
        return chunks[number] = chunk;
    }
}
