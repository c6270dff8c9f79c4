using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>Takes records straight from CsvHelper. As a struct, it is compiled into the loop that reads them.</summary>
internal interface IRecordTaker
{
    /// <summary>False if the record needs a closer look, and then nothing has changed.</summary>
    bool TryTake(CsvReader record, int line);
}

/// <summary>The rows of separated text, as CsvHelper splits them.</summary>
internal sealed class TextRows(TextGrid grid, char separator, CsvReader csv, ReadContext reading)
    : RowReader(grid, reading)
{
    private const int LongestNumber = 40;

    private readonly ReadContext reading = reading;

    // Between aligned columns a run of spaces is one separator: these are the fields that are not empty.
    private readonly List<int>? filled = separator == ' ' ? [] : null;
    private readonly bool mayHaveQuotes = grid.MayHaveQuotes;
    private ulong[] words = [];
    private int nextLine = 1;
    private bool hasNoComma;

    public override ReadOnlySpan<byte> this[int column] => column < Count ? csv.GetSpan(filled?[column] ?? column) : [];

    public override bool TryPlainNumber(int column, out double value)
    {
        value = 0;
        return column < Count && TryBareNumber(filled?[column] ?? column, out value);
    }

    /// <summary><see cref="TryPlainNumber"/> for a field that is known to be there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryBareNumber(int field, out double value)
    {
        if (DecimalMark != '.')
        {
            return TryDecimalComma(csv.GetSpan(field), out value);
        }

        // CsvHelper would take a comma for a thousands mark wherever it stands.
        return csv.TryParse(field, out value)
            && double.IsFinite(value)
            && (hasNoComma || !csv.GetSpan(field).Contains((byte)','));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryPlainNumbers(ReadOnlySpan<int> columns, Span<double> values)
    {
        if (filled is not null)
        {
            return false;
        }

        // A row that starts with a long number is likely to be all such.
        if (csv.GetSpan(columns[0]).Length > ShortNumbers.Longest)
        {
            values.Fill(double.NaN);
            return TryOtherNumbers(columns, values);
        }

        ulong[] packed =
            words.Length == ShortNumbers.Room(columns.Length)
                ? words
                : words = new ulong[ShortNumbers.Room(columns.Length)];
        CsvReader reader = csv;
        for (int i = 0; i < columns.Length; i++)
        {
            packed[i] = ShortNumbers.Pack(reader.GetSpan(columns[i]));
        }

        return ShortNumbers.Parse(packed, DecimalMark, values) || TryOtherNumbers(columns, values);
    }

    /// <summary>Offers the current row to a taker.</summary>
    public bool Offer<T>(T taker)
        where T : struct, IRecordTaker => taker.TryTake(csv, Line);

    /// <summary>
    /// Offers the next rows to a taker until it declines one. A row that spans lines or passes the limit is not
    /// offered.
    /// </summary>
    /// <returns>
    /// True if a row was not taken, which is then the current one; false at the end; null after <paramref name="most"/>
    /// were taken.
    /// </returns>
    public bool? Skim<T>(T taker, int most)
        where T : struct, IRecordTaker
    {
        if (nextLine > reading.Limits.Lines)
        {
            return Read();
        }

        bool? hasRow;
        try
        {
            hasRow = OfferUpTo(taker, nextLine + Math.Min(most, reading.Limits.Lines - nextLine + 1));
        }
        catch (CsvFormatException e)
        {
            throw TooLong(e);
        }

        if (hasRow == true)
        {
            Describe();
        }

        CheckLimits();
        return hasRow;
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
            throw TooLong(e);
        }

        Describe();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool? OfferUpTo<T>(T taker, int endLine)
        where T : struct, IRecordTaker
    {
        CsvReader record = csv;
        hasNoComma = separator == ',' && !mayHaveQuotes;
        for (int line = nextLine; line < endLine; nextLine = ++line)
        {
            if (!record.Read())
            {
                return false;
            }

            if ((mayHaveQuotes && record.RawRecord.ContainsAny((byte)'\r', (byte)'\n')) || !taker.TryTake(record, line))
            {
                return true;
            }
        }

        return null;
    }

    /// <summary>Makes the record that was read the current row.</summary>
    private void Describe()
    {
        Line = nextLine;
        ReadOnlySpan<byte> raw = csv.RawRecord;
        bool quoted = mayHaveQuotes && raw.Contains((byte)'"');
        nextLine += 1 + (quoted ? BreaksInQuotes(raw) : 0);
        hasNoComma = separator == ',' ? !quoted : !raw.Contains((byte)',');
        Count = filled is null ? csv.FieldCount : FindFilled(filled);
    }

    private InputException TooLong(CsvFormatException cause) =>
        new(
            Invariant($"{grid.Place(nextLine)}: the line is longer than {reading.Limits.LineBytes:N0} ")
                + "bytes, which is the limit. Look for a quote that is not closed, or for missing line ends.",
            cause
        );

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

    private static bool TryDecimalComma(ReadOnlySpan<byte> cell, out double value)
    {
        value = 0;
        if (cell.Length > LongestNumber || cell.Contains((byte)'.'))
        {
            return false;
        }

        Span<byte> pointed = stackalloc byte[LongestNumber];
        cell.Replace(pointed, (byte)',', (byte)'.');
        return System.Buffers.Text.Utf8Parser.TryParse(pointed[..cell.Length], out value, out int used)
            && used == cell.Length
            && double.IsFinite(value);
    }

    private int FindFilled(List<int> fields)
    {
        fields.Clear();
        fields.AddRange(Enumerable.Range(0, csv.FieldCount).Where(field => !csv.GetRawSpan(field).IsEmpty));
        return fields.Count;
    }

    /// <summary>
    /// Headings and notes may be wrapped. A stray quote, which would swallow rows of data, is refused.
    /// </summary>
    private int BreaksInQuotes(ReadOnlySpan<byte> raw)
    {
        if (!raw.ContainsAny((byte)'\r', (byte)'\n'))
        {
            return 0;
        }

        for (int field = 0; field < csv.FieldCount; field++)
        {
            ReadOnlySpan<byte> cell = csv.GetSpan(field);
            if (
                cell.IndexOfAny((byte)'\r', (byte)'\n') is int end and >= 0
                && (
                    csv.GetRawSpan(field).TrimEnd(" \t"u8)[^1] != '"'
                    || Separators.HoldsValues(Encoding.UTF8.GetString(cell[end..]), separator)
                )
            )
            {
                throw new InputException(
                    $"{grid.Place(Line, field)}: a quote opens here and runs over the following lines. "
                        + "Close or remove it."
                );
            }
        }

        return raw.Count((byte)'\n') + raw.Count((byte)'\r') - raw.Count("\r\n"u8);
    }
}
