using System.Globalization;
using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>
/// Writes a double so that it reads back exactly. Searching for the shortest such text takes most of the time of a
/// simulation, and a random draw has no short one, so it gets 17 or 18 significant digits from one integer product.
/// </summary>
internal static class NumberDigits
{
    /// <summary>The most characters that a number takes.</summary>
    public const int Longest = 32;

    private static readonly ulong[] PowersOfFive =
    [
        .. Enumerable.Range(0, 28).Select(power => (ulong)System.Numerics.BigInteger.Pow(5, power)),
    ];

    public static int Write(double value, Span<char> text)
    {
        double size = Math.Abs(value);
        bool hasFewDecimals = Math.Round(size * 1e9) / 1e9 == size;
        if (size is < 1e-9 or > 1e12 || hasFewDecimals)
        {
            // Adding 0 turns -0 into 0.
            (value + 0.0).TryFormat(text, out int written, default, CultureInfo.InvariantCulture);
            return written;
        }

        ulong digits = SignificantDigits(size, out int decimals);
        int count = digits < 100_000_000_000_000_000 ? 17 : 18;

        // The sign is overwritten if the value is positive.
        text[0] = '-';
        int start = value < 0 ? 1 : 0;
        if (count > decimals)
        {
            // The digits are written one place to the right, and the whole part moves left to make room for the point.
            int whole = count - decimals;
            digits.TryFormat(text[(start + 1)..], out _, default, CultureInfo.InvariantCulture);
            text.Slice(start + 1, whole).CopyTo(text[start..]);
            text[start + whole] = '.';
            return start + count + 1;
        }

        "0.0000000000".CopyTo(text[start..]);
        digits.TryFormat(text[(start + 2 + decimals - count)..], out _, default, CultureInfo.InvariantCulture);
        return start + 2 + decimals;
    }

    // size 10^decimals, rounded to a whole number of 17 or 18 digits. Since size = mantissa 2^(exponent - 52), that
    // is mantissa 5^decimals / 2^shift.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SignificantDigits(double size, out int decimals)
    {
        long bits = BitConverter.DoubleToInt64Bits(size);
        int exponent = (int)(bits >> 52) - 1023;
        ulong mantissa = (ulong)(bits & ((1L << 52) - 1)) | (1UL << 52);

        // 78913 / 2^18 is log10(2).
        decimals = 16 - ((exponent * 78913) >> 18);
        int shift = 52 - exponent - decimals;
        ulong high = Math.BigMul(mantissa, PowersOfFive[decimals], out ulong low);
        ulong roundingBit = (low >> (shift - 1)) & 1;
        return ((high << (64 - shift)) | (low >> shift)) + roundingBit;
    }
}
