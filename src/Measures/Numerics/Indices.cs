using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>Finds the few of many numbers that pass a test, in rising order, without a branch for each.</summary>
internal static class Indices
{
    // The numbers tested together, one for each bit of a mask.
    private const int Run = 64;

    private interface ITest
    {
        Vector256<double> Passes(Vector256<double> values);
    }

    /// <summary>Writes the positions of the values that are within a reach of 0, and returns them.</summary>
    public static Span<int> Within(ReadOnlySpan<double> values, double reach, Span<int> positions) =>
        positions[..Find(values, new IsWithin(reach), positions)];

    /// <summary>
    /// The positions of the values that are not 0, or null if there are more than <paramref name="most"/>.
    /// </summary>
    public static int[]? NotZero(ReadOnlySpan<double> values, int most)
    {
        int[] rented = ArrayPool<int>.Shared.Rent(most);
        int count = Find(values, default(IsNotZero), rented.AsSpan(0, most));
        int[]? positions = count >= 0 ? rented[..count] : null;
        ArrayPool<int>.Shared.Return(rented);
        return positions;
    }

    // Returns the number found, or -1 if they do not fit.
    private static int Find<TTest>(ReadOnlySpan<double> values, TTest test, Span<int> positions)
        where TTest : struct, ITest
    {
        Span<double> last = stackalloc double[Run];
        int count = 0;
        for (int start = 0; start < values.Length; start += Run)
        {
            int length = Math.Min(Run, values.Length - start);
            if (length < Run)
            {
                values[start..].CopyTo(last);
            }

            ref double run = ref length < Run ? ref last[0] : ref MemoryMarshal.GetReference(values[start..]);
            ulong found = 0;
            for (int i = 0; i < Run; i += Vector256<double>.Count)
            {
                found |= (ulong)test.Passes(Vector256.LoadUnsafe(ref run, (nuint)i)).ExtractMostSignificantBits() << i;
            }

            // Drops the bits past the end of a short run, and then takes the lowest bit each time.
            found &= ulong.MaxValue >> (Run - length);
            for (; found != 0; found &= found - 1)
            {
                if (count == positions.Length)
                {
                    return -1;
                }

                positions[count++] = start + BitOperations.TrailingZeroCount(found);
            }
        }

        return count;
    }

    private readonly struct IsWithin(double reach) : ITest
    {
        public Vector256<double> Passes(Vector256<double> values) =>
            Vector256.LessThanOrEqual(Vector256.Abs(values), Vector256.Create(reach));
    }

    private readonly struct IsNotZero : ITest
    {
        public Vector256<double> Passes(Vector256<double> values) => ~Vector256.IsZero(values);
    }
}
