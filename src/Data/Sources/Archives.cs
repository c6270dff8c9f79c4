using System.IO.Compression;
using System.IO.Hashing;

namespace PortfolioOpt.Data;

/// <summary>Unpacks gzip and ZIP data, with the checks for damage that .NET leaves out.</summary>
internal static class Archives
{
    private static ReadOnlySpan<byte> EndMark => "the gzip stream ended where it should"u8;

    /// <summary>
    /// GZipStream ends quietly on a file that was cut short. So a gzip member that holds a known mark is appended:
    /// the mark comes out only if everything before it was whole.
    /// </summary>
    public static Stream Gunzip(Stream packed, long limit, string name, CancellationToken token)
    {
        using Stream marked = SeekableCopy.Of(packed, long.MaxValue, name, token);
        using (var member = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        marked.Position = 0;
        using var unpacker = new GZipStream(marked, CompressionMode.Decompress);
        Stream plain = SeekableCopy.Of(unpacker, limit, name, token);
        if (!EndsWithMark(plain))
        {
            plain.Dispose();
            throw new InvalidDataException("The gzip stream was cut short.");
        }

        plain.SetLength(plain.Length - EndMark.Length);
        return plain;
    }

    public static ZipArchive OpenZip(Source source) => new(source.Rewind(), ZipArchiveMode.Read, leaveOpen: true);

    public static Stream Extract(ZipArchiveEntry entry, string name, CancellationToken token)
    {
        VerifyChecksum(entry);
        using Stream content = entry.Open();
        return SeekableCopy.Of(content, entry.Length, name, token);
    }

    /// <summary>ZipArchive does not compare checksums, and a damaged digit is still a digit.</summary>
    public static void VerifyChecksum(ZipArchiveEntry entry)
    {
        using Stream content = entry.Open();
        var checksum = new Crc32();
        checksum.Append(content);
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException("A checksum in the archive does not match.");
        }
    }

    /// <summary>
    /// Refuses an archive that unpacks to more than a limit. The sizes that it declares can be trusted, because
    /// ZipArchive never unpacks past them.
    /// </summary>
    public static void CheckSize(ZipArchive archive, long limit, string name)
    {
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > limit)
        {
            throw SeekableCopy.TooLarge(limit, name);
        }
    }

    private static bool EndsWithMark(Stream plain)
    {
        if (plain.Length < EndMark.Length)
        {
            return false;
        }

        Span<byte> end = stackalloc byte[EndMark.Length];
        plain.Position = plain.Length - end.Length;
        plain.ReadExactly(end);
        return end.SequenceEqual(EndMark);
    }
}
