using System.IO.Compression;
using System.IO.Hashing;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>
/// Makes pipes and packed data seekable: in memory while they are small, then in a file that is deleted on closing.
/// </summary>
internal static class Spool
{
    private const int MostInMemory = 8 << 20;

    private static ReadOnlySpan<byte> EndMark => "the gzip stream ended where it should"u8;

    public static Stream Copy(Stream from, long limit, string name, CancellationToken token)
    {
        Stream copy = new MemoryStream();
        try
        {
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            for (int count; (count = from.Read(buffer)) > 0; )
            {
                token.ThrowIfCancellationRequested();
                total += count;
                if (total > limit)
                {
                    throw TooLarge(limit, name);
                }

                if (total > MostInMemory && copy is MemoryStream memory)
                {
                    copy = new FileStream(
                        Path.GetTempFileName(),
                        FileMode.Open,
                        FileAccess.ReadWrite,
                        FileShare.None,
                        0,
                        FileOptions.DeleteOnClose
                    );
                    memory.WriteTo(copy);
                }

                copy.Write(buffer, 0, count);
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>
    /// GZipStream ends quietly on a file that was cut short. So a member of our own is appended, which comes
    /// out only if all before it were whole.
    /// </summary>
    public static Stream Gunzip(Stream packed, long limit, string name, CancellationToken token)
    {
        using Stream marked = Copy(packed, long.MaxValue, name, token);
        using (var member = new GZipStream(marked, CompressionLevel.Fastest, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        marked.Position = 0;
        using var unpacker = new GZipStream(marked, CompressionMode.Decompress);
        Stream plain = Copy(unpacker, limit, name, token);
        long length = Math.Max(plain.Length - EndMark.Length, 0);
        Span<byte> end = stackalloc byte[EndMark.Length];
        plain.Position = length;
        if (plain.ReadAtLeast(end, end.Length, throwOnEndOfStream: false) < end.Length || !end.SequenceEqual(EndMark))
        {
            plain.Dispose();
            throw new InvalidDataException("The gzip stream was cut short.");
        }

        plain.SetLength(length);
        return plain;
    }

    public static Stream Extract(ZipArchiveEntry entry, string name, CancellationToken token)
    {
        Verify(entry);
        using Stream packed = entry.Open();
        return Copy(packed, entry.Length, name, token);
    }

    /// <summary>ZipArchive does not compare checksums, and a damaged digit is still a digit.</summary>
    public static void Verify(ZipArchiveEntry entry)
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
    /// The sizes that an archive declares can be trusted, because ZipArchive never unpacks past them.
    /// </summary>
    public static void CheckSize(ZipArchive archive, long limit, string name)
    {
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > limit)
        {
            throw TooLarge(limit, name);
        }
    }

    private static InputException TooLarge(long limit, string name) =>
        new(
            Invariant($"{name}: it holds more than {limit >> 20:N0} MB, ")
                + "which is the limit for this packed or piped input. Give the table as a plain CSV file."
        );
}
