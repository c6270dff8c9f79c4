using System.Text.Unicode;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>What a pass over a whole text saw.</summary>
internal sealed record TextSurvey(long Lines, bool HasQuotes)
{
    private const int Block = 1 << 16;

    // A file of this many bytes is worth a second core.
    private const long LeastHalved = 4_000_000;

    private delegate int Reader(Span<byte> buffer, long position);

    /// <summary>Surveys a stream from its start. Null if the text is not UTF-8.</summary>
    public static TextSurvey? OfUtf8(Stream stream, CancellationToken token)
    {
        if (
            stream is not FileStream { Length: >= LeastHalved } file
            || LineStartAfter(file, file.Length / 2) is not long middle
        )
        {
            return Of((buffer, _) => stream.Read(buffer), 0, stream.Length, token);
        }

        long[] ends = [0, middle, file.Length];
        var halves = new TextSurvey?[2];
        var handle = file.SafeFileHandle;
        Workers.For(2, file.Length, Environment.ProcessorCount, i =>
            halves[i] = Of(
                (buffer, position) => RandomAccess.Read(handle, buffer, position),
                ends[i],
                ends[i + 1],
                token
            )
        );
        return halves is [{ } first, { } second]
            ? new TextSurvey(first.Lines + second.Lines, first.HasQuotes || second.HasQuotes)
            : null;
    }

    private static long? LineStartAfter(FileStream file, long position)
    {
        byte[] buffer = new byte[Block];
        return
            buffer.AsSpan(0, RandomAccess.Read(file.SafeFileHandle, buffer, position)).IndexOf((byte)'\n')
                is int end
                    and >= 0
            && position + end + 1 < file.Length
            ? position + end + 1
            : null;
    }

    private static TextSurvey? Of(Reader read, long position, long end, CancellationToken token)
    {
        byte[] buffer = new byte[Block];
        int held = 0;
        long lines = 0;
        bool hasQuotes = false;
        for (
            int count;
            (count = read(buffer.AsSpan(held, (int)Math.Min(Block - held, end - position)), position)) > 0;
            position += count
        )
        {
            token.ThrowIfCancellationRequested();
            Span<byte> block = buffer.AsSpan(0, held + count);

            // The last character may go on in the next block, so it is carried over.
            int last = Math.Max(block.LastIndexOfAnyExceptInRange((byte)0x80, (byte)0xBF), 0);
            held = block.Length - last;
            if (held > 4 || !Utf8.IsValid(block[..last]))
            {
                return null;
            }

            lines += block[..last].Count((byte)'\n');
            hasQuotes = hasQuotes || block.Contains((byte)'"');
            block[last..].CopyTo(buffer);
        }

        // The last character was not counted, so the last line counts once, whether or not a break ends it.
        return Utf8.IsValid(buffer.AsSpan(0, held)) ? new TextSurvey(lines + 1, hasQuotes) : null;
    }
}
