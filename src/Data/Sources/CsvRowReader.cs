using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>The rows of separated text, as CsvHelper splits them.</summary>
internal sealed class CsvRowReader(TextGrid grid, char separator, CsvReader csv, ReadContext context)
    : RowReader(grid, context)
{
    private readonly ReadContext context = context;

    // Between aligned columns a run of spaces is one separator: these are the fields that are not empty.
    private readonly List<int>? filledFields = separator == ' ' ? [] : null;
    private readonly bool mayHaveQuotes = grid.MayHaveQuotes;
    private ulong[] packedCells = [];
    private int nextLine = grid.DeclaresSeparator ? 2 : 1;

    // Whether no cell of the current row can hold a comma.
    private bool hasNoComma;

    public override ReadOnlySpan<byte> this[int column] =>
        column < Count ? csv.GetSpan(filledFields?[column] ?? column) : [];

    public override bool TryPlainNumber(int column, out double value)
    {
        value = 0;
        return column < Count && TryBareNumber(filledFields?[column] ?? column, out value);
    }

    /// <summary><see cref="TryPlainNumber"/> for a field that is known to be there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryBareNumber(int field, out double value)
    {
        if (DecimalMark != '.')
        {
            return PlainNumbers.TryParse(csv.GetSpan(field), DecimalMark, out value);
        }

        // CsvHelper would take a comma for a thousands mark wherever it stands.
        return csv.TryParse(field, out value)
            && double.IsFinite(value)
            && (hasNoComma || !csv.GetSpan(field).Contains((byte)','));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryPlainNumbers(ReadOnlySpan<int> columns, Span<double> values)
    {
        if (filledFields is not null)
        {
            return false;
        }

        // A row that starts with a long number is likely to be all such.
        if (csv.GetSpan(columns[0]).Length > ShortNumbers.Longest)
        {
            values.Fill(double.NaN);
            return TryOtherNumbers(columns, values);
        }

        if (packedCells.Length != ShortNumbers.PaddedLength(columns.Length))
        {
            packedCells = new ulong[ShortNumbers.PaddedLength(columns.Length)];
        }

        ulong[] packed = packedCells;
        CsvReader reader = csv;
        for (int i = 0; i < columns.Length; i++)
        {
            packed[i] = ShortNumbers.Pack(reader.GetSpan(columns[i]));
        }

        return ShortNumbers.Parse(packed, DecimalMark, values) || TryOtherNumbers(columns, values);
    }

    /// <summary>
    /// Offers up to <paramref name="most"/> further rows to a taker, until it declines one. A row that spans lines or
    /// passes the limit on lines counts as declined.
    /// </summary>
    public SkimResult Skim<T>(T taker, int most)
        where T : struct, IRecordTaker
    {
        if (nextLine > context.Limits.Lines)
        {
            return Read() ? SkimResult.RowDeclined : SkimResult.EndOfText;
        }

        SkimResult result;
        try
        {
            result = OfferUpTo(taker, nextLine + Math.Min(most, context.Limits.Lines - nextLine + 1));
        }
        catch (CsvFormatException e)
        {
            throw grid.LineTooLong(nextLine, e);
        }

        if (result == SkimResult.RowDeclined)
        {
            MakeCurrent();
        }

        CheckLimits();
        return result;
    }

    public override void Dispose() => csv.Dispose();

    protected override bool Advance()
    {
        try
        {
            if (!csv.Read())
            {
                Line = nextLine;
                return false;
            }
        }
        catch (CsvFormatException e)
        {
            throw grid.LineTooLong(nextLine, e);
        }

        MakeCurrent();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private SkimResult OfferUpTo<T>(T taker, int endLine)
        where T : struct, IRecordTaker
    {
        CsvReader record = csv;
        hasNoComma = separator == ',' && !mayHaveQuotes;
        int line = nextLine;
        while (line < endLine)
        {
            if (!record.Read())
            {
                return SkimResult.EndOfText;
            }

            bool spansLines = mayHaveQuotes && record.RawRecord.ContainsAny((byte)'\r', (byte)'\n');
            if (spansLines || !taker.TryTake(new Record(this, record), line))
            {
                return SkimResult.RowDeclined;
            }

            line++;
            nextLine = line;
        }

        return SkimResult.AllTaken;
    }

    /// <summary>Makes the record that was read the current row.</summary>
    private void MakeCurrent()
    {
        Line = nextLine;
        ReadOnlySpan<byte> raw = csv.RawRecord;
        bool quoted = mayHaveQuotes && raw.Contains((byte)'"');
        nextLine += 1 + (quoted ? BreaksInQuotes(raw) : 0);
        hasNoComma = separator == ',' ? !quoted : !raw.Contains((byte)',');
        Count = filledFields is null ? csv.FieldCount : FindFilledFields(filledFields);
    }

    /// <summary>Reads the cells that are still NaN and not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryOtherNumbers(ReadOnlySpan<int> columns, Span<double> values)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                continue;
            }

            if (TryBareNumber(columns[i], out double value) && value > CellText.HighestMissingCode)
            {
                values[i] = value;
            }
            else if (!csv.GetSpan(columns[i]).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    private int FindFilledFields(List<int> fields)
    {
        fields.Clear();
        fields.AddRange(Enumerable.Range(0, csv.FieldCount).Where(field => !csv.GetRawSpan(field).IsEmpty));
        return fields.Count;
    }

    /// <summary>
    /// Counts the line breaks in a record. Headings and notes may be wrapped. A stray quote, which would swallow
    /// rows of data, is refused.
    /// </summary>
    private int BreaksInQuotes(ReadOnlySpan<byte> raw)
    {
        if (!raw.ContainsAny((byte)'\r', (byte)'\n'))
        {
            return 0;
        }

        for (int field = 0; field < csv.FieldCount; field++)
        {
            if (HasStrayQuote(field))
            {
                throw new InputException(
                    $"{grid.Place(Line, field)}: a quote opens here and runs over the following lines. "
                        + "Close or remove it."
                );
            }
        }

        return raw.Count((byte)'\n') + raw.Count((byte)'\r') - raw.Count("\r\n"u8);
    }

    // Whether a field spans lines, and either is not closed by a quote or holds values on its later lines.
    private bool HasStrayQuote(int field)
    {
        ReadOnlySpan<byte> cell = csv.GetSpan(field);
        int firstBreak = cell.IndexOfAny((byte)'\r', (byte)'\n');
        if (firstBreak < 0)
        {
            return false;
        }

        bool isClosed = csv.GetRawSpan(field).TrimEnd(" \t"u8)[^1] == '"';
        return !isClosed || Separators.HoldsValues(Encoding.UTF8.GetString(cell[firstBreak..]), separator);
    }

    /// <summary>The record on which CsvHelper stands.</summary>
    private readonly struct Record(CsvRowReader rows, CsvReader csv) : IRecord
    {
        public int Count => csv.FieldCount;

        public bool IsEmpty(int column) => csv.GetSpan(column).IsEmpty;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Find(int column, KeyIndex index) => index.Find(csv.GetSpan(column));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Pack(int column) => ShortNumbers.Pack(csv.GetSpan(column));

        [MethodImpl(MethodImplOptions.NoInlining)]
        public bool TryPlainNumber(int column, out double value) => rows.TryBareNumber(column, out value);
    }
}
