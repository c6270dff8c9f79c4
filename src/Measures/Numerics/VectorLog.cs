using System.Numerics;
using System.Runtime.CompilerServices;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>
/// log(1 + u) for a vector of finite u above -1. It is several times faster than <c>Vector.Log</c>, which also serves
/// zeros, infinities and subnormal numbers, and it keeps the digits of a small u.
/// </summary>
internal static class VectorLog
{
    private const double LogOfTwo = 0.6931471805599453;

    // The layout of a double, and the bits of 1 and of √½.
    private const int FractionBits = 52;
    private const long FractionMask = (1L << FractionBits) - 1;
    private const long ExponentBias = 1023;
    private const long One = ExponentBias << FractionBits;
    private const long RootOfHalf = 0x3FE6A09E667F3BCD;

    // The fraction bits of this number count in ones, so an integer that is put there can be read as a double.
    private const double Integers = 1L << FractionBits;

    /// <summary>Returns log(1 + u). The same division gives <paramref name="inverse"/>, which is 1 / (1 + u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> OfOnePlus(Vector<double> u, out Vector<double> inverse)
    {
        // 1 + u = 2^k (1 + f), with 1 + f from √½ to √2.
        Vector<double> gross = Vector<double>.One + u;
        Vector<long> bits = Vector.AsVectorInt64(gross) + new Vector<long>(One - RootOfHalf);
        Vector<double> biased = Vector.AsVectorDouble(bits >>> FractionBits) | new Vector<double>(Integers);
        Vector<double> k = biased - new Vector<double>(Integers + ExponentBias);
        Vector<long> reduced = (bits & new Vector<long>(FractionMask)) + new Vector<long>(RootOfHalf);
        Vector<double> f = Vector.AsVectorDouble(reduced) - Vector<double>.One;

        // log(1 + f) = 2 atanh s for s = f / (2 + f), and 2s = f - s f.
        Vector<double> divisor = new Vector<double>(2) + f;
        Vector<double> both = Vector<double>.One / (divisor * gross);
        Vector<double> s = f * gross * both;
        inverse = divisor * both;

        // The first-order effect of the digits of u that 1 + u has lost.
        Vector<double> lost = (u - (gross - Vector<double>.One)) * inverse;
        Vector<double> small = Vector.MultiplyAddEstimate(s, AtanhSeries(s * s) - f, lost);
        return Vector.MultiplyAddEstimate(k, new Vector<double>(LogOfTwo), f + small);
    }

    // 2 atanh(s) / s - 2 = 2z/3 + 2z²/5 + ... for z = s² below 0.03, where a tenth term would add less than 5e-17.
    // Odd and even powers are summed apart, so that neither sum waits for the other.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> AtanhSeries(Vector<double> z)
    {
        Vector<double> square = z * z;
        Vector<double> odd = Step(new Vector<double>(2.0 / 19), square, 2.0 / 15);
        Vector<double> even = Step(new Vector<double>(2.0 / 17), square, 2.0 / 13);
        odd = Step(odd, square, 2.0 / 11);
        even = Step(even, square, 2.0 / 9);
        odd = Step(odd, square, 2.0 / 7);
        even = Step(even, square, 2.0 / 5);
        odd = Step(odd, square, 2.0 / 3);
        return Vector.MultiplyAddEstimate(even, square, odd * z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> sum, Vector<double> variable, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, variable, new Vector<double>(coefficient));
}
