using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Measures;

/// <summary>
/// The engines' inner loops. The vectors here are mostly short, 20 to 100 numbers, where the set-up inside each
/// TensorPrimitives call costs more than the arithmetic; and a sum of many vectors is kept in registers.
/// </summary>
internal static class Kernels
{
    // From this length on, a dot product is faster with four separate sums.
    private const int LongDotFrom = 96;

    private static int Width => Vector<double>.Count;

    /// <summary>
    /// The length, at least <paramref name="count"/>, of the arrays that <see cref="Combine"/> takes.
    /// </summary>
    public static int Padded(int count) => (count + (8 * Width) - 1) / (8 * Width) * 8 * Width;

    /// <summary>Σ x[i] y[i] over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double a = ref MemoryMarshal.GetReference(x);
        ref double b = ref MemoryMarshal.GetReference(y[..x.Length]);
        int i = x.Length < LongDotFrom ? 0 : x.Length & -(4 * Width);
        Vector<double> sums = i > 0 ? LongDot(ref a, ref b, (nuint)i) : default;
        for (; i <= x.Length - Width; i += Width)
        {
            sums = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, (nuint)i),
                Vector.LoadUnsafe(ref b, (nuint)i),
                sums
            );
        }

        double sum = Vector.Sum(sums);
        for (; i < x.Length; i++)
        {
            sum += x[i] * Unsafe.Add(ref b, i);
        }

        return sum;
    }

    /// <summary>y += factor · x over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        ref double a = ref MemoryMarshal.GetReference(x);
        ref double b = ref MemoryMarshal.GetReference(y[..x.Length]);
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector
                .MultiplyAddEstimate(factors, Vector.LoadUnsafe(ref a, (nuint)i), Vector.LoadUnsafe(ref b, (nuint)i))
                .StoreUnsafe(ref b, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            Unsafe.Add(ref b, i) += factor * x[i];
        }
    }

    /// <summary>
    /// sum = Σ factors[k] · vectors[k]. The sum has a <see cref="Padded"/> length, and no vector is shorter.
    /// </summary>
    public static void Combine(ReadOnlySpan<double[]> vectors, ReadOnlySpan<double> factors, Span<double> sum)
    {
        factors = factors[..vectors.Length];
        ArgumentOutOfRangeException.ThrowIfNotEqual(sum.Length, Padded(sum.Length));
        foreach (double[] vector in vectors)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(vector.Length, sum.Length);
        }

        nuint w = (nuint)Width;
        for (int start = 0; start < sum.Length; start += 8 * Width)
        {
            Vector<double> s0 = default;
            Vector<double> s1 = default;
            Vector<double> s2 = default;
            Vector<double> s3 = default;
            Vector<double> s4 = default;
            Vector<double> s5 = default;
            Vector<double> s6 = default;
            Vector<double> s7 = default;
            for (int k = 0; k < vectors.Length; k++)
            {
                ref double x = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(vectors[k]), start);
                var factor = new Vector<double>(factors[k]);
                s0 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x), s0);
                s1 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, w), s1);
                s2 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 2 * w), s2);
                s3 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 3 * w), s3);
                s4 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 4 * w), s4);
                s5 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 5 * w), s5);
                s6 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 6 * w), s6);
                s7 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 7 * w), s7);
            }

            ref double y = ref sum[start];
            s0.StoreUnsafe(ref y);
            s1.StoreUnsafe(ref y, w);
            s2.StoreUnsafe(ref y, 2 * w);
            s3.StoreUnsafe(ref y, 3 * w);
            s4.StoreUnsafe(ref y, 4 * w);
            s5.StoreUnsafe(ref y, 5 * w);
            s6.StoreUnsafe(ref y, 6 * w);
            s7.StoreUnsafe(ref y, 7 * w);
        }
    }

    /// <summary>The point a share of the way from one to another; a share above 1 goes beyond it.</summary>
    public static double[] Mix(double[] from, double[] to, double share)
    {
        double[] mix = new double[from.Length];
        for (int j = 0; j < mix.Length; j++)
        {
            mix[j] = from[j] + (share * (to[j] - from[j]));
        }

        return mix;
    }

    /// <summary>The largest absolute value; 0 for an empty span.</summary>
    public static double Largest(ReadOnlySpan<double> x)
    {
        double largest = 0;
        foreach (double value in x)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
        }

        return largest;
    }

    // An addition must wait for the one before it, so four separate sums keep the processor busy.
    private static Vector<double> LongDot(ref double a, ref double b, nuint length)
    {
        Vector<double> s0 = default;
        Vector<double> s1 = default;
        Vector<double> s2 = default;
        Vector<double> s3 = default;
        for (nuint i = 0, w = (nuint)Width; i < length; i += 4 * w)
        {
            s0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i), Vector.LoadUnsafe(ref b, i), s0);
            s1 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i + w), Vector.LoadUnsafe(ref b, i + w), s1);
            s2 = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, i + (2 * w)),
                Vector.LoadUnsafe(ref b, i + (2 * w)),
                s2
            );
            s3 = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, i + (3 * w)),
                Vector.LoadUnsafe(ref b, i + (3 * w)),
                s3
            );
        }

        return s0 + s1 + (s2 + s3);
    }
}
