using System.Text.Unicode;
using Microsoft.Win32.SafeHandles;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>What a pass over a whole text, made to check that it is UTF-8, saw on the way.</summary>
internal sealed record TextSurvey(long Lines, bool HasQuotes)
{
    private const int BlockSize = 1 << 16;

    // A file of this many bytes is surveyed in two halves, on two cores.
    private const long LeastHalved = 4_000_000;

    private delegate int BlockReader(Span<byte> buffer, long position);

    /// <summary>Surveys a stream from its start. Null if the text is not UTF-8.</summary>
    public static TextSurvey? OfUtf8(Stream stream, CancellationToken token)
    {
        if (stream is FileStream { Length: >= LeastHalved } file && MiddleLineStart(file) is long middle)
        {
            return InHalves(file, middle, token);
        }

        return OfPart((buffer, _) => stream.Read(buffer), 0, stream.Length, token);
    }

    // Where the first line after the middle of a file starts; null if none starts near it.
    private static long? MiddleLineStart(FileStream file)
    {
        long middle = file.Length / 2;
        byte[] buffer = new byte[BlockSize];
        int count = RandomAccess.Read(file.SafeFileHandle, buffer, middle);
        int lineEnd = buffer.AsSpan(0, count).IndexOf((byte)'\n');
        long start = middle + lineEnd + 1;
        return lineEnd >= 0 && start < file.Length ? start : null;
    }

    private static TextSurvey? InHalves(FileStream file, long middle, CancellationToken token)
    {
        long[] bounds = [0, middle, file.Length];
        var halves = new TextSurvey?[2];
        SafeFileHandle handle = file.SafeFileHandle;
        int ReadAt(Span<byte> buffer, long position) => RandomAccess.Read(handle, buffer, position);
        void SurveyHalf(int i) => halves[i] = OfPart(ReadAt, bounds[i], bounds[i + 1], token);
        Workers.For(2, file.Length, Environment.ProcessorCount, SurveyHalf);
        return halves is [{ } first, { } second]
            ? new TextSurvey(first.Lines + second.Lines, first.HasQuotes || second.HasQuotes)
            : null;
    }

    private static TextSurvey? OfPart(BlockReader read, long position, long end, CancellationToken token)
    {
        byte[] buffer = new byte[BlockSize];
        int carried = 0;
        long lines = 0;
        bool hasQuotes = false;
        while (true)
        {
            int room = (int)Math.Min(BlockSize - carried, end - position);
            int count = read(buffer.AsSpan(carried, room), position);
            if (count == 0)
            {
                break;
            }

            position += count;
            token.ThrowIfCancellationRequested();
            Span<byte> block = buffer.AsSpan(0, carried + count);

            // The last character may go on in the next block, so it is carried over.
            int last = Math.Max(block.LastIndexOfAnyExceptInRange((byte)0x80, (byte)0xBF), 0);
            carried = block.Length - last;
            if (carried > 4 || !Utf8.IsValid(block[..last]))
            {
                return null;
            }

            lines += block[..last].Count((byte)'\n');
            hasQuotes = hasQuotes || block.Contains((byte)'"');
            block[last..].CopyTo(buffer);
        }

        // The last character was not counted, so the last line counts once, whether or not a break ends it.
        return Utf8.IsValid(buffer.AsSpan(0, carried)) ? new TextSurvey(lines + 1, hasQuotes) : null;
    }
}
