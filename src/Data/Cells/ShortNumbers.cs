using System.Numerics;
using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>
/// Parses cells of up to eight characters, digits and one decimal mark, as most prices are. Each cell is packed into a
/// 64-bit word, and a vector of words is parsed at once. The digits and the power of ten that divides them are both
/// exact, so the result is rounded once, as by any correct parser.
/// </summary>
internal static class ShortNumbers
{
    public const int Longest = sizeof(ulong);

    private const ulong NoNumber = ulong.MaxValue;
    private const ulong EachByte = 0x0101010101010101;
    private const ulong LastByte = 1UL << 56;

    // Writing a whole number into the low bits of 2^52 adds it, so subtracting 2^52 converts it to a double.
    private const double TwoToThe52 = 1L << 52;

    /// <summary>The length of an array of words from which so many can be read in whole vectors.</summary>
    public static int PaddedLength(int count) => count + Vector<ulong>.Count;

    /// <summary>A cell as the bytes of a word: each digit as its value, and the last character at the top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Pack(ReadOnlySpan<byte> cell)
    {
        const uint Zeros = 0x30303030;
        if (!BitConverter.IsLittleEndian)
        {
            return NoNumber;
        }

        if (cell.Length is >= sizeof(uint) and <= Longest)
        {
            (uint start, uint end) = OverlappingLoads.FirstAndLast<uint>(cell);
            return ((ulong)(start ^ Zeros) << (64 - (8 * cell.Length))) | ((ulong)(end ^ Zeros) << 32);
        }

        if (cell.IsEmpty || cell.Length > Longest)
        {
            return NoNumber;
        }

        ulong word = 0;
        foreach (byte character in cell)
        {
            word = (word >> 8) | ((ulong)(character ^ '0') << 56);
        }

        return word;
    }

    /// <summary>The same from the eight bytes at the start of a cell, which may reach past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Pack(ulong bytes, int length) =>
        BitConverter.IsLittleEndian && length is > 0 and <= Longest ? PackShort(bytes, length) : NoNumber;

    /// <summary>The same where the length is known to be from 1 to 8, and the first byte is the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong PackShort(ulong bytes, int length) => (bytes ^ ('0' * EachByte)) << (64 - (8 * length));

    /// <summary>
    /// Whether <see cref="Parse(ReadOnlySpan{ulong}, char, Span{double})"/> will give a number for a packed cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsNumber(ulong word, char decimalMark)
    {
        // A 1 in each byte that is above 9. There may be one such, before the last, and it must be the mark.
        ulong nonDigits = (((word + (0x76 * EachByte)) | word) >> 7) & EachByte;
        ulong secondOrLast = nonDigits & ((nonDigits - 1) | LastByte);
        ulong notTheMark = (word ^ (nonDigits * (uint)(decimalMark ^ '0'))) & (nonDigits * 0xFF);
        return (secondOrLast | notTheMark) == 0;
    }

    /// <summary>
    /// Turns packed cells into numbers, with NaN for each that is anything else. True only if there was no NaN.
    /// </summary>
    /// <param name="words">The packed cells, in an array of <see cref="PaddedLength"/>.</param>
    /// <param name="decimalMark">A point or a comma.</param>
    /// <param name="values">Receives a value for each cell. It may be the memory of the words.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Parse(ReadOnlySpan<ulong> words, char decimalMark, Span<double> values)
    {
        var mark = new Vector<byte>((byte)(decimalMark ^ '0'));
        Vector<long> areNumbers = Vector<long>.AllBitsSet;
        for (int i = 0; i < values.Length; i += Vector<ulong>.Count)
        {
            Vector<double> numbers = Parse(new Vector<ulong>(words[i..]), mark);
            areNumbers &= Vector.Equals(numbers, numbers);
            if (!numbers.TryCopyTo(values[i..]))
            {
                for (int lane = 0; i + lane < values.Length; lane++)
                {
                    values[i + lane] = numbers[lane];
                }
            }
        }

        return areNumbers == Vector<long>.AllBitsSet;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Parse(Vector<ulong> word, Vector<byte> decimalMark)
    {
        Vector<byte> bytes = word.As<ulong, byte>();
        Vector<ulong> marks = Vector.Equals(bytes, decimalMark).As<byte, ulong>();
        Vector<ulong> strays = Vector.GreaterThan(bytes, new Vector<byte>(9)).As<byte, ulong>() & ~marks;

        // A digit 1 in the place of the mark spells the power of ten to divide by.
        Vector<ulong> power = marks & new Vector<ulong>(EachByte);
        Vector<ulong> isWhole = Vector.Equals(power, Vector<ulong>.Zero);
        Vector<ulong> before = (power - Vector<ulong>.One) & ~isWhole;

        // A number has one mark at most, and not at its end. The digits before the mark move up into its place.
        Vector<ulong> faults = strays | (power & (before | new Vector<ulong>(LastByte)));
        Vector<ulong> digits = (word & ~(before | marks)) | ((word & before) << 8);
        Vector<double> quotient = ValueOf(digits) / ValueOf(power | (isWhole & new Vector<ulong>(LastByte)));
        Vector<long> isNumber = Vector.Equals(faults, Vector<ulong>.Zero).As<ulong, long>();
        return Vector.ConditionalSelect(isNumber, quotient, new Vector<double>(double.NaN));
    }

    /// <summary>Joins neighbouring digits into numbers of two digits, then four, then eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ValueOf(Vector<ulong> digits)
    {
        Vector<ushort> twos = (digits.As<ulong, ushort>() * ((10 << 8) + 1)) >> 8;
        Vector<uint> fours = (twos.As<ushort, uint>() * ((100 << 16) + 1)) >> 16;
        Vector<ulong> eights =
            (fours * new Vector<ulong>(10_000).As<ulong, uint>()).As<uint, ulong>() + (fours.As<uint, ulong>() >> 32);
        var bias = new Vector<double>(TwoToThe52);
        return (eights.As<ulong, double>() | bias) - bias;
    }
}
