using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Data;

/// <summary>
/// Numbers the distinct texts of a column from 0, so that each is decoded once however often it comes.
/// </summary>
internal sealed class KeyIndex
{
    private readonly List<byte[]> keys = [];
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> numbers;

    // One for each key, and then one that matches nothing.
    private Fingerprint[] fingerprints = [Fingerprint.None, Fingerprint.None];

    // Likewise, each key that fits in a vector, padded. No UTF-8 text holds the byte FE or FF.
    private Vector128<byte>[] padded = [NoKey, NoKey];

    // By key: the one last searched for after it. An asset that is listed late has its number out of turn.
    private int[] successors = [0, 0];

    // The last key in the order of bytes.
    private byte[] greatest = [];

    public KeyIndex() =>
        numbers = new Dictionary<byte[], int>(new ByContent()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public int Count => keys.Count;

    /// <summary>The number near which the next search starts.</summary>
    public int LastFound { get; set; }

    private static Vector128<byte> NoKey => Vector128.Create((byte)0xFE);

    public string this[int number] => CellText.Clean(keys[number]);

    public ReadOnlySpan<byte> BytesOf(int number) => keys[number];

    /// <summary>
    /// The number of a text, or -1. Files are sorted, so it is mostly the last one found, or the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> key)
    {
        var fingerprint = new Fingerprint(key);
        int number = LastFound;
        Fingerprint[] known = fingerprints;
        if (key.Length <= Fingerprint.LongestExact)
        {
            if (known[number].Is(fingerprint))
            {
                return number;
            }

            if (known[number + 1].Is(fingerprint))
            {
                LastFound = number + 1;
                return number + 1;
            }
        }

        return Search(key);
    }

    /// <summary>The same for valid UTF-8, given a vector that starts with it and goes on with anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> key, Vector128<byte> start)
    {
        if (key.Length <= Vector128<byte>.Count)
        {
            Vector128<byte> wanted = Pad(start, key.Length);
            int number = LastFound;
            Vector128<byte>[] known = padded;
            if (known[number] == wanted)
            {
                return number;
            }

            if (known[number + 1] == wanted)
            {
                LastFound = number + 1;
                return number + 1;
            }
        }

        return Search(key);
    }

    /// <summary>Adds a text that was not found, and gives its number.</summary>
    public int Add(ReadOnlySpan<byte> key)
    {
        int number = keys.Count;
        keys.Add(key.ToArray());
        greatest = key.SequenceCompareTo(greatest) > 0 ? keys[number] : greatest;
        if (fingerprints.Length == keys.Count)
        {
            Array.Resize(ref fingerprints, 2 * fingerprints.Length);
            Array.Resize(ref padded, fingerprints.Length);
            Array.Resize(ref successors, fingerprints.Length);
        }

        fingerprints[number] = new Fingerprint(key);
        fingerprints[number + 1] = Fingerprint.None;
        padded[number] = Pad(key);
        padded[number + 1] = NoKey;
        LastFound = number;
        return number;
    }

    private static Vector128<byte> Pad(ReadOnlySpan<byte> key)
    {
        Span<byte> bytes = stackalloc byte[Vector128<byte>.Count];
        return key.TryCopyTo(bytes) ? Pad(Vector128.Create<byte>(bytes), key.Length) : NoKey;
    }

    // Sets each byte from a length on to FF.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Pad(Vector128<byte> start, int length) =>
        start | Vector128.GreaterThanOrEqual(Vector128<byte>.Indices, Vector128.Create((byte)length));

    private int Search(ReadOnlySpan<byte> key)
    {
        // A long key has not yet been compared with the last one found and the next.
        if (key.Length > Fingerprint.LongestExact)
        {
            for (int near = LastFound; near <= LastFound + 1 && near < keys.Count; near++)
            {
                if (key.SequenceEqual(keys[near]))
                {
                    LastFound = near;
                    return near;
                }
            }
        }

        int successor = successors[LastFound];
        if (key.Length <= Fingerprint.LongestExact && fingerprints[successor].Is(new Fingerprint(key)))
        {
            LastFound = successor;
            return successor;
        }

        // Rising dates are each new, so they are never hashed.
        if (key.SequenceCompareTo(greatest) > 0)
        {
            return -1;
        }

        for (int next = numbers.Dictionary.Count; next < keys.Count; next++)
        {
            numbers.Dictionary.Add(keys[next], next);
        }

        if (!numbers.TryGetValue(key, out int number))
        {
            return -1;
        }

        successors[LastFound] = number;
        LastFound = number;
        return number;
    }

    /// <summary>
    /// The length and both ends of a text. They are the whole of a short one, which is then compared without a loop.
    /// </summary>
    private readonly record struct Fingerprint(int Length, ulong Start, ulong End)
    {
        public const int LongestExact = 2 * sizeof(ulong);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Fingerprint(ReadOnlySpan<byte> text)
            : this(text.Length, 0, 0)
        {
            if (text.Length >= sizeof(ulong))
            {
                (Start, End) = OverlappingLoads.FirstAndLast<ulong>(text);
            }
            else if (text.Length >= sizeof(uint))
            {
                (Start, End) = OverlappingLoads.FirstAndLast<uint>(text);
            }
            else if (text.Length > 0)
            {
                Start = text[0] | ((ulong)text[text.Length / 2] << 8);
                End = text[^1];
            }
        }

        public static Fingerprint None => new(-1, 0, 0);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Is(Fingerprint other) => End == other.End && Start == other.Start && Length == other.Length;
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
