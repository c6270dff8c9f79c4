using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Measures;

/// <summary>Weighted cross products of columns: the kernel behind covariances and Hessians.</summary>
internal static class Gram
{
    // Scenarios per panel. Six panel columns fit the first-level cache.
    private const int Depth = 256;

    /// <summary>
    /// Returns the rows of G, where G[i][j] = Σ_s scale[s]² (columns[i][s] - centres[i]) (columns[j][s] - centres[j]).
    /// </summary>
    public static double[][] Of(ReadOnlySpan<double[]> columns, ReadOnlySpan<double> centres, ReadOnlySpan<double> scale)
    {
        int n = columns.Length;
        int padded = (n + 3) & ~3;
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
                TensorPrimitives.AddMultiply(columns[j].AsSpan(start, length), -centres[j], scale.Slice(start, length), column);
                column[length..].Clear();
            }

            AddLowerTriangle(panel, (length + Vector<double>.Count - 1) / Vector<double>.Count, result);
        }

        ArrayPool<double>.Shared.Return(rented);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                result[j][i] = result[i][j];
            }
        }

        return result;
    }

    private static void AddLowerTriangle(ReadOnlySpan<double> panel, int vectors, double[][] result)
    {
        Span<double> block = stackalloc double[8];
        for (int i = 0; i < result.Length; i += 4)
        {
            int end = Math.Min(i + 4, result.Length);
            for (int j = 0; j < end; j += 2)
            {
                FourByTwo(panel.Slice(i * Depth, 4 * Depth), panel.Slice(j * Depth, 2 * Depth), vectors, block);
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
    }

    // Eight sums in registers, so that each loaded vector is used more than once.
    private static void FourByTwo(ReadOnlySpan<double> four, ReadOnlySpan<double> two, int vectors, Span<double> block)
    {
        ref double a = ref MemoryMarshal.GetReference(four);
        ref double b = ref MemoryMarshal.GetReference(two);
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
        nuint end = (nuint)(vectors * Vector<double>.Count);
        for (nuint s = 0; s < end; s += (nuint)Vector<double>.Count)
        {
            Vector<double> b0 = Vector.LoadUnsafe(ref b, s), b1 = Vector.LoadUnsafe(ref b, s + Depth);
            Vector<double> a0 = Vector.LoadUnsafe(ref a, s), a1 = Vector.LoadUnsafe(ref a, s + Depth);
            Vector<double> a2 = Vector.LoadUnsafe(ref a, s + (2 * Depth)), a3 = Vector.LoadUnsafe(ref a, s + (3 * Depth));
            s0 = Vector.MultiplyAddEstimate(a0, b0, s0);
            s1 = Vector.MultiplyAddEstimate(a1, b0, s1);
            s2 = Vector.MultiplyAddEstimate(a2, b0, s2);
            s3 = Vector.MultiplyAddEstimate(a3, b0, s3);
            s4 = Vector.MultiplyAddEstimate(a0, b1, s4);
            s5 = Vector.MultiplyAddEstimate(a1, b1, s5);
            s6 = Vector.MultiplyAddEstimate(a2, b1, s6);
            s7 = Vector.MultiplyAddEstimate(a3, b1, s7);
        }

        (block[0], block[1], block[2], block[3]) = (Vector.Sum(s0), Vector.Sum(s1), Vector.Sum(s2), Vector.Sum(s3));
        (block[4], block[5], block[6], block[7]) = (Vector.Sum(s4), Vector.Sum(s5), Vector.Sum(s6), Vector.Sum(s7));
    }
}
