namespace PortfolioOpt.Data;

/// <summary>Numbers the distinct texts of a column from 0, so that each is decoded once however often it comes.</summary>
internal sealed class KeyIndex
{
    private readonly List<byte[]> keys = [];
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> numbers =
        new Dictionary<byte[], int>(new ByContent()).GetAlternateLookup<ReadOnlySpan<byte>>();

    private int last = -1;

    public int Count => keys.Count;

    public string this[int number] => CellText.Clean(keys[number]);

    /// <summary>The number of a text, or -1. Files are sorted, so it is mostly the last one found, or the next.</summary>
    public int Find(ReadOnlySpan<byte> key)
    {
        if (last >= 0 && key.SequenceEqual(keys[last]))
        {
            return last;
        }

        if (last + 1 < keys.Count && key.SequenceEqual(keys[last + 1]))
        {
            return ++last;
        }

        return numbers.TryGetValue(key, out int number) ? last = number : -1;
    }

    public int Add(ReadOnlySpan<byte> key)
    {
        keys.Add(key.ToArray());
        numbers.Dictionary.Add(keys[^1], keys.Count - 1);
        return last = keys.Count - 1;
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
