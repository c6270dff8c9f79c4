using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>Separated text, read through CsvHelper.</summary>
internal sealed class TextGrid : Grid
{
    private const int SampleLength = 1 << 15;

    private readonly Reading reading;
    private readonly Encoding encoding;
    private readonly char separator;
    private readonly bool isPadded;

    public TextGrid(Source source, Reading reading)
        : base(source)
    {
        this.reading = reading;
        encoding = TextEncoding.Detect(source, reading, out long lines);
        LikelyLines = lines;
        using var text = new StreamReader(source.Rewind(), encoding, leaveOpen: true);
        string sample = Sample(text);
        separator = Separators.Detect(sample, reading.Options.DecimalMark);

        // Trimming slows CsvHelper down on every cell. Stray spaces are dealt with later, but a quote after padding needs it.
        isPadded = separator != ' ' && sample.Contains($"{separator} ", StringComparison.Ordinal);
    }

    public override string Format => separator switch
    {
        ',' => "text with commas",
        ';' => "text with semicolons",
        '\t' => "text with tabs",
        '|' => "text with bars",
        _ => "text with spaces",
    };

    public override string EncodingName => encoding.WebName;

    public override char? Separator => separator;

    public override RowReader Open() => new Rows(this, reading);

    /// <summary>The first whole lines: more text where they are so long that a header would fill the sample.</summary>
    private string Sample(StreamReader text)
    {
        var sample = new StringBuilder();
        char[] block = new char[SampleLength];
        for (int breaks = 0; breaks < 12 && sample.Length < reading.Limits.LineBytes / 4;)
        {
            int count = text.ReadBlock(block);
            sample.Append(block, 0, count);
            if (count < block.Length)
            {
                return sample.ToString();
            }

            breaks += Math.Max(block.AsSpan().Count('\n'), block.AsSpan().Count('\r'));
        }

        string lines = sample.ToString();
        return lines[..(lines.AsSpan().LastIndexOfAny('\r', '\n') + 1)];
    }

    private sealed class Rows(TextGrid grid, Reading reading) : RowReader(grid, reading)
    {
        private const int LongestNumber = 40;

        private readonly int lineBytes = reading.Limits.LineBytes;
        private readonly CsvReader csv = CsvReader.Create(
            grid.Source.Rewind(),
            Separators.Options(grid.separator) with
            {
                Encoding = grid.encoding is UTF8Encoding ? null : grid.encoding,
                TrimWhitespace = grid.isPadded,
                MaxRecordSize = reading.Limits.LineBytes,
            },
            leaveOpen: true);

        // Between aligned columns a run of spaces is one separator: these are the fields that are not empty.
        private readonly List<int>? filled = grid.separator == ' ' ? [] : null;
        private int nextLine = 1;
        private bool hasNoComma;

        public override ReadOnlySpan<byte> this[int column] => column < Count ? csv.GetSpan(filled?[column] ?? column) : [];

        public override bool TryPlainNumber(int column, out double value)
        {
            // CsvHelper would take a comma for a thousands mark wherever it stands.
            if (DecimalMark == '.' && column < Count && (hasNoComma || !this[column].Contains((byte)',')))
            {
                return csv.TryParse(filled?[column] ?? column, out value) && double.IsFinite(value);
            }

            value = 0;
            return DecimalMark == ',' && TryDecimalComma(this[column], out value);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool TryPlainNumbers(ReadOnlySpan<int> columns, Span<double> values)
        {
            if (filled is not null)
            {
                return false;
            }

            byte mark = (byte)DecimalMark;
            bool isBare = mark == '.' && hasNoComma;
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<byte> cell = csv.GetSpan(columns[i]);
                if (!NumberText.TryParseShort(cell, mark, out values[i]) && !cell.IsEmpty
                    && !(isBare ? csv.TryParse(columns[i], out values[i]) && double.IsFinite(values[i]) : TryPlainNumber(columns[i], out values[i])))
                {
                    return false;
                }
            }

            return true;
        }

        public override void Dispose() => csv.Dispose();

        protected override bool Advance()
        {
            Line = nextLine;
            try
            {
                if (!csv.Read())
                {
                    return false;
                }
            }
            catch (CsvFormatException e)
            {
                throw new InputException(
                    Invariant($"{grid.Place(Line)}: the line is longer than {lineBytes:N0} bytes, which is the limit. Look for a quote that is not closed, or for missing line ends."), e);
            }

            ReadOnlySpan<byte> raw = csv.RawRecord;
            bool quoted = raw.Contains((byte)'"');
            nextLine += 1 + (quoted ? BreaksInQuotes(raw) : 0);
            hasNoComma = grid.separator == ',' ? !quoted : !raw.Contains((byte)',');
            Count = filled is null ? csv.FieldCount : FindFilled(filled);
            return true;
        }

        private static bool TryDecimalComma(ReadOnlySpan<byte> cell, out double value)
        {
            value = 0;
            if (cell.Length > LongestNumber || cell.Contains((byte)'.'))
            {
                return false;
            }

            Span<byte> pointed = stackalloc byte[LongestNumber];
            cell.Replace(pointed, (byte)',', (byte)'.');
            return System.Buffers.Text.Utf8Parser.TryParse(pointed[..cell.Length], out value, out int used) && used == cell.Length && double.IsFinite(value);
        }

        private int FindFilled(List<int> fields)
        {
            fields.Clear();
            fields.AddRange(Enumerable.Range(0, csv.FieldCount).Where(field => !csv.GetRawSpan(field).IsEmpty));
            return fields.Count;
        }

        /// <summary>Headings and notes may be wrapped. A stray quote, which would swallow rows of data, is refused.</summary>
        private int BreaksInQuotes(ReadOnlySpan<byte> raw)
        {
            if (!raw.ContainsAny((byte)'\r', (byte)'\n'))
            {
                return 0;
            }

            for (int field = 0; field < csv.FieldCount; field++)
            {
                ReadOnlySpan<byte> cell = csv.GetSpan(field);
                if (cell.IndexOfAny((byte)'\r', (byte)'\n') is int end and >= 0
                    && (csv.GetRawSpan(field).TrimEnd(" \t"u8)[^1] != '"' || Separators.HoldsValues(Encoding.UTF8.GetString(cell[end..]), grid.separator)))
                {
                    throw new InputException($"{grid.Place(Line, field)}: a quote opens here and runs over the following lines. Close or remove it.");
                }
            }

            return raw.Count((byte)'\n') + raw.Count((byte)'\r') - raw.Count("\r\n"u8);
        }
    }
}
