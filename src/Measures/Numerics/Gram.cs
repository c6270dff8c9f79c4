using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;

namespace PortfolioOpt.Measures;

/// <summary>Weighted cross products of columns: the kernel behind covariances and Hessians.</summary>
internal static class Gram
{
    // Scenarios per panel, a copy of some rows, centred and scaled. Six of its columns fit the first-level cache.
    private const int Depth = 256;

    /// <summary>
    /// Returns the rows of G, where G[i][j] = Σ_s scale[s]² (columns[i][s] - centres[i]) (columns[j][s] - centres[j]).
    /// </summary>
    public static double[][] Of(
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> centres,
        ReadOnlySpan<double> scale,
        int threads = 1
    )
    {
        int n = columns.Length;
        int stripCount = (n + 3) / 4;
        int padded = 4 * stripCount;
        double[][] result = new double[n][];
        for (int i = 0; i < n; i++)
        {
            result[i] = new double[n];
        }

        double[] rented = ArrayPool<double>.Shared.Rent(padded * Depth);
        Span<double> panel = rented.AsSpan(0, padded * Depth);
        panel[(n * Depth)..].Clear();
        for (int start = 0; start < scale.Length; start += Depth)
        {
            int length = Math.Min(Depth, scale.Length - start);
            for (int j = 0; j < n; j++)
            {
                Span<double> column = panel.Slice(j * Depth, Depth);
                ReadOnlySpan<double> source = columns[j].AsSpan(start, length);
                TensorPrimitives.AddMultiply(source, -centres[j], scale.Slice(start, length), column);
                column[length..].Clear();
            }

            // The longest strips come first, so that threads end together.
            int whole = (length + Vector<double>.Count - 1) & -Vector<double>.Count;
            long work = (long)n * n * length / 8;
            Workers.For(stripCount, work, threads, strip => AddStrip(rented, padded - 4 - (4 * strip), whole, result));
        }

        ArrayPool<double>.Shared.Return(rented);
        MirrorLowerTriangle(result);
        return result;
    }

    private static void MirrorLowerTriangle(double[][] rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                rows[j][i] = rows[i][j];
            }
        }
    }

    // Adds one panel's share to a strip: the four rows of the lower triangle from row i on.
    private static void AddStrip(double[] panel, int i, int length, double[][] result)
    {
        Span<double> block = stackalloc double[8];
        Span<double> four = panel.AsSpan(i * Depth, 4 * Depth);
        int end = Math.Min(i + 4, result.Length);
        for (int j = 0; j < end; j += 2)
        {
            FourByTwo(
                ref four[0],
                ref four[Depth],
                ref four[2 * Depth],
                ref four[3 * Depth],
                ref panel[j * Depth],
                ref panel[(j + 1) * Depth],
                length,
                block
            );
            for (int row = i; row < end; row++)
            {
                result[row][j] += block[row - i];
                if (j + 1 < end)
                {
                    result[row][j + 1] += block[4 + row - i];
                }
            }
        }
    }

    /// <summary>
    /// Writes the dot products of a, b, c and d with x, and then with y. The length is a whole number of machine
    /// vectors, and none of the six is shorter. The eight sums stay in registers, so each load is used more than once.
    /// </summary>
    public static void FourByTwo(
        ref double a,
        ref double b,
        ref double c,
        ref double d,
        ref double x,
        ref double y,
        int length,
        Span<double> block
    )
    {
        Vector<double> s0 = default;
        Vector<double> s1 = default;
        Vector<double> s2 = default;
        Vector<double> s3 = default;
        Vector<double> s4 = default;
        Vector<double> s5 = default;
        Vector<double> s6 = default;
        Vector<double> s7 = default;
        for (nuint s = 0; s < (nuint)length; s += (nuint)Vector<double>.Count)
        {
            Vector<double> first = Vector.LoadUnsafe(ref x, s);
            Vector<double> second = Vector.LoadUnsafe(ref y, s);
            Vector<double> a0 = Vector.LoadUnsafe(ref a, s);
            Vector<double> a1 = Vector.LoadUnsafe(ref b, s);
            Vector<double> a2 = Vector.LoadUnsafe(ref c, s);
            Vector<double> a3 = Vector.LoadUnsafe(ref d, s);
            s0 = Vector.MultiplyAddEstimate(a0, first, s0);
            s1 = Vector.MultiplyAddEstimate(a1, first, s1);
            s2 = Vector.MultiplyAddEstimate(a2, first, s2);
            s3 = Vector.MultiplyAddEstimate(a3, first, s3);
            s4 = Vector.MultiplyAddEstimate(a0, second, s4);
            s5 = Vector.MultiplyAddEstimate(a1, second, s5);
            s6 = Vector.MultiplyAddEstimate(a2, second, s6);
            s7 = Vector.MultiplyAddEstimate(a3, second, s7);
        }

        block[0] = Vector.Sum(s0);
        block[1] = Vector.Sum(s1);
        block[2] = Vector.Sum(s2);
        block[3] = Vector.Sum(s3);
        block[4] = Vector.Sum(s4);
        block[5] = Vector.Sum(s5);
        block[6] = Vector.Sum(s6);
        block[7] = Vector.Sum(s7);
    }
}
