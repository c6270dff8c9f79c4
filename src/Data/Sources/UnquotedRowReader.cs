using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Data;

/// <summary>
/// The rows of UTF-8 text that has no quotes, so that every separator ends a cell and every line break a row. A short
/// line is split with one or two vector comparisons, which suits a long table, where the rows are many and narrow.
/// </summary>
internal sealed class UnquotedRowReader(TextGrid grid, byte separator, ReadContext context) : RowReader(grid, context)
{
    private const int BlockSize = 1 << 16;

    private readonly ReadContext context = context;
    private readonly Stream text = grid.Source.Rewind();

    // Where each cell of the current row starts in the buffer, and then where one more would.
    private readonly List<int> cellStarts = [];

    // The bytes from start to end have been read from the text, but not yet as rows.
    private byte[] buffer = new byte[BlockSize];
    private int start;
    private int end;

    public int NextLine { get; private set; } = 1;

    /// <summary>The text from <see cref="NextLine"/> on, as far as it is in the buffer.</summary>
    public ReadOnlySpan<byte> Unread => buffer.AsSpan(start..end);

    /// <summary>How many more lines the limit allows.</summary>
    public int LinesAllowed => Math.Max(context.Limits.Lines - (NextLine - 1), 0);

    public override ReadOnlySpan<byte> this[int column] =>
        column < Count ? buffer.AsSpan(cellStarts[column]..(cellStarts[column + 1] - 1)) : [];

    public override bool TryPlainNumber(int column, out double value) =>
        PlainNumbers.TryParse(this[column], DecimalMark, out value);

    /// <summary>
    /// Offers up to <paramref name="most"/> further rows to a taker, until it declines one. A row that is not short, is
    /// near the end of the buffer or passes the limit on lines counts as declined.
    /// </summary>
    public SkimResult Skim<T>(T taker, int most)
        where T : struct, IRecordTaker
    {
        int endLine = NextLine + most;
        OfferUpTo(taker, NextLine + Math.Min(most, LinesAllowed));
        if (NextLine == endLine)
        {
            CheckLimits();
            return SkimResult.AllTaken;
        }

        return Read() ? SkimResult.RowDeclined : SkimResult.EndOfText;
    }

    /// <summary>Moves past whole lines that the caller took from <see cref="Unread"/>.</summary>
    public void Pass(int lines, int bytes)
    {
        start += bytes;
        NextLine += lines;
    }

    // The text belongs to the grid.
    public override void Dispose() { }

    protected override bool Advance()
    {
        Line = NextLine;
        int length = LengthOfLine();
        if (start == end)
        {
            return false;
        }

        cellStarts.Clear();
        foreach (Range cell in buffer.AsSpan(start, length).Split(separator))
        {
            cellStarts.Add(start + cell.Start.Value);
        }

        Count = cellStarts.Count;
        start += length;
        cellStarts.Add(start + 1);
        start += buffer.AsSpan(start..end).StartsWith("\r\n"u8) ? 2 : Math.Min(1, end - start);
        NextLine++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void OfferUpTo<T>(T taker, int endLine)
        where T : struct, IRecordTaker
    {
        var separators = Vector256.Create(separator);
        ReadOnlySpan<byte> rest = Unread;
        int line = NextLine;
        while (line < endLine && rest.Length >= ShortLine.BytesNeeded)
        {
            var record = new ShortLine(rest, separators, this);
            if (!record.IsShort || !taker.TryTake(record, line))
            {
                break;
            }

            rest = rest[record.LengthWithBreak..];
            line++;
        }

        Pass(line - NextLine, bytes: end - start - rest.Length);
    }

    // Reads on until the buffer holds the next line with its whole break, or the end of the text.
    private int LengthOfLine()
    {
        while (true)
        {
            int length = buffer.AsSpan(start..end).IndexOfAny((byte)'\r', (byte)'\n');
            int lengthSoFar = length >= 0 ? length : end - start;
            if (lengthSoFar > context.Limits.LineBytes)
            {
                throw grid.LineTooLong(NextLine, cause: null);
            }

            if (start + lengthSoFar + 1 < end || !ReadBlock())
            {
                return lengthSoFar;
            }
        }
    }

    // Moves the unread bytes to the front, and adds to them. False at the end of the text.
    private bool ReadBlock()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        end -= start;
        start = 0;
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        int count = text.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
