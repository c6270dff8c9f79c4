using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>
/// Numbers the distinct texts of a column from 0, so that each is decoded once however often it comes.
/// </summary>
internal sealed class KeyIndex
{
    private readonly List<byte[]> keys = [];
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> numbers = new Dictionary<byte[], int>(
        new ByContent()
    ).GetAlternateLookup<ReadOnlySpan<byte>>();

    // One for each key, and then one that matches nothing.
    private Packed[] packs = [Packed.None, Packed.None];
    private int last;

    public int Count => keys.Count;

    public string this[int number] => CellText.Clean(keys[number]);

    /// <summary>
    /// The number of a text, or -1. Files are sorted, so it is mostly the last one found, or the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> key)
    {
        var packed = new Packed(key);
        int number = last;
        Packed[] known = packs;
        return key.Length > Packed.Longest ? Search(key)
            : known[number].Is(packed) ? number
            : known[number + 1].Is(packed) ? last = number + 1
            : Search(key);
    }

    public int Add(ReadOnlySpan<byte> key)
    {
        last = keys.Count;
        keys.Add(key.ToArray());
        numbers.Dictionary.Add(keys[last], last);
        if (packs.Length == keys.Count)
        {
            Array.Resize(ref packs, 2 * packs.Length);
        }

        (packs[last], packs[last + 1]) = (new Packed(key), Packed.None);
        return last;
    }

    private int Search(ReadOnlySpan<byte> key)
    {
        for (int near = last; near <= last + 1 && near < keys.Count && key.Length > Packed.Longest; near++)
        {
            if (key.SequenceEqual(keys[near]))
            {
                return last = near;
            }
        }

        return numbers.TryGetValue(key, out int number) ? last = number : -1;
    }

    /// <summary>
    /// The length and both ends of a text. They are the whole of a short one, which is then compared without a loop.
    /// </summary>
    private readonly record struct Packed(int Length, ulong Start, ulong End)
    {
        public const int Longest = 2 * sizeof(ulong);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Packed(ReadOnlySpan<byte> text)
            : this(text.Length, 0, 0)
        {
            if (text.Length >= sizeof(ulong))
            {
                (Start, End) = Ends.Of<ulong>(text);
            }
            else if (text.Length >= sizeof(uint))
            {
                (Start, End) = Ends.Of<uint>(text);
            }
            else if (text.Length > 0)
            {
                Start = text[0] | ((ulong)text[text.Length / 2] << 8);
                End = text[^1];
            }
        }

        public static Packed None => new(-1, 0, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Is(Packed other) => End == other.End && Start == other.Start && Length == other.Length;
    }

    private sealed class ByContent : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
