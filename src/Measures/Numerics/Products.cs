using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>
/// Products of a long matrix, kept by column, with a vector. Their time is that of reading the matrix. Every sum is
/// taken in one fixed order, so no result depends on the number of threads.
/// </summary>
internal static class Products
{
    // Rows whose sums stay in the first-level cache while the columns stream past.
    private const int Block = 2048;

    // Reading one scattered number costs about as much as streaming this many.
    public const int Scattered = 8;

    /// <summary>
    /// sums[s] += Σ weights[j] · columns[j][s], for the first <paramref name="count"/> rows. Columns without weight are
    /// not read.
    /// </summary>
    public static void AddColumns(double[][] columns, double[] weights, double[] sums, int count, int threads = 1) =>
        AddColumns(columns, [weights], [sums], count, threads);

    /// <summary>
    /// The same for several vectors of weights, each with its own sums, in one reading of the matrix.
    /// </summary>
    public static void AddColumns(double[][] columns, double[][] weights, double[][] sums, int count, int threads = 1)
    {
        int[] used = new int[columns.Length];
        int usedCount = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            bool isUsed = false;
            foreach (double[] each in weights)
            {
                isUsed |= each[j] != 0;
            }

            used[usedCount] = j;
            usedCount += isUsed ? 1 : 0;
        }

        // A short matrix still gives every thread a block.
        int block =
            weights.Length > 1 ? Block / 4
            : count >= 4 * Block ? Block
            : Block / 2;
        Workers.For((count + block - 1) / block, (long)usedCount * count, threads, index =>
        {
            int start = index * block;
            int length = Math.Min(block, count - start);
            int k = 0;
            for (; k + 4 <= usedCount; k += 4)
            {
                int a = used[k];
                int b = used[k + 1];
                int c = used[k + 2];
                int d = used[k + 3];
                ReadOnlySpan<double[]> four = [columns[a], columns[b], columns[c], columns[d]];
                for (int p = 0; p < weights.Length; p += 2)
                {
                    double[] v = weights[p];
                    double[] w = weights[Math.Min(p + 1, weights.Length - 1)];
                    ReadOnlySpan<double> factors = [v[a], v[b], v[c], v[d], w[a], w[b], w[c], w[d]];
                    int done =
                        p + 1 < weights.Length
                            ? AddFourTwice(
                                four,
                                factors,
                                start,
                                sums[p].AsSpan(start, length),
                                sums[p + 1].AsSpan(start, length)
                            )
                            : 0;
                    for (int each = p; each < Math.Min(p + 2, weights.Length) && done < length; each++)
                    {
                        AddFour(
                            four,
                            factors[(4 * (each - p))..],
                            start + done,
                            sums[each].AsSpan(start + done, length - done)
                        );
                    }
                }
            }

            for (; k < usedCount; k++)
            {
                for (int p = 0; p < weights.Length; p++)
                {
                    Kernels.AddScaled(
                        weights[p][used[k]],
                        columns[used[k]].AsSpan(start, length),
                        sums[p].AsSpan(start)
                    );
                }
            }
        });
    }

    /// <summary>sums[j] += Σ weights[s] · columns[j][s]. Where few rows have weight, only those are read.</summary>
    public static void AddRows(double[][] columns, double[] weights, double[] sums, int threads = 1)
    {
        if (Indices.NotZero(weights, weights.Length / Scattered) is { } rows)
        {
            AddRows(columns, rows, Array.ConvertAll(rows, s => weights[s]), sums, threads);
        }
        else
        {
            AddInFours(columns, (long)columns.Length * weights.Length, threads, sums, (four, found) =>
                DotFour(four, weights, found)
            );
        }
    }

    /// <summary>sums[j] += Σ factors[k] · columns[j][rows[k]].</summary>
    public static void AddRows(double[][] columns, int[] rows, double[] factors, double[] sums, int threads = 1) =>
        AddInFours(columns, (long)Scattered * columns.Length * rows.Length, threads, sums, (four, found) =>
        {
            double[] a = four[0];
            double[] b = four[1];
            double[] c = four[2];
            double[] d = four[3];
            int[] places = rows;
            double[] by = factors;
            double sumA = 0;
            double sumB = 0;
            double sumC = 0;
            double sumD = 0;
            for (int k = 0; k < places.Length; k++)
            {
                int s = places[k];
                double factor = by[k];
                sumA = sumA + (factor * a[s]);
                sumB = sumB + (factor * b[s]);
                sumC = sumC + (factor * c[s]);
                sumD = sumD + (factor * d[s]);
            }

            (found[0], found[1], found[2], found[3]) = (sumA, sumB, sumC, sumD);
        });

    /// <summary>sums[s] += Σ factors[k] · columns[k][start + s], for four columns.</summary>
    public static void AddFour(
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> factors,
        int start,
        Span<double> sums
    )
    {
        ref double a = ref MemoryMarshal.GetReference(columns[0].AsSpan(start, sums.Length));
        ref double b = ref MemoryMarshal.GetReference(columns[1].AsSpan(start, sums.Length));
        ref double c = ref MemoryMarshal.GetReference(columns[2].AsSpan(start, sums.Length));
        ref double d = ref MemoryMarshal.GetReference(columns[3].AsSpan(start, sums.Length));
        ref double y = ref MemoryMarshal.GetReference(sums);
        Vector<double> byA = new(factors[0]);
        Vector<double> byB = new(factors[1]);
        Vector<double> byC = new(factors[2]);
        Vector<double> byD = new(factors[3]);
        int s = 0;
        for (; s <= sums.Length - Vector<double>.Count; s += Vector<double>.Count)
        {
            Vector<double> sum = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, (nuint)s),
                byA,
                Vector.LoadUnsafe(ref y, (nuint)s)
            );
            sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref b, (nuint)s), byB, sum);
            sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c, (nuint)s), byC, sum);
            Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref d, (nuint)s), byD, sum).StoreUnsafe(ref y, (nuint)s);
        }

        for (; s < sums.Length; s++)
        {
            double sum = double.MultiplyAddEstimate(
                Unsafe.Add(ref b, s),
                factors[1],
                double.MultiplyAddEstimate(Unsafe.Add(ref a, s), factors[0], sums[s])
            );
            sums[s] = double.MultiplyAddEstimate(
                Unsafe.Add(ref d, s),
                factors[3],
                double.MultiplyAddEstimate(Unsafe.Add(ref c, s), factors[2], sum)
            );
        }
    }

    // The same for two sums with four factors each, as far as whole vectors go. Returns how far that is.
    private static int AddFourTwice(
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> factors,
        int start,
        Span<double> first,
        Span<double> second
    )
    {
        ref double a = ref MemoryMarshal.GetReference(columns[0].AsSpan(start, first.Length));
        ref double b = ref MemoryMarshal.GetReference(columns[1].AsSpan(start, first.Length));
        ref double c = ref MemoryMarshal.GetReference(columns[2].AsSpan(start, first.Length));
        ref double d = ref MemoryMarshal.GetReference(columns[3].AsSpan(start, first.Length));
        ref double x = ref MemoryMarshal.GetReference(first);
        ref double y = ref MemoryMarshal.GetReference(second[..first.Length]);
        Vector<double> f0 = new(factors[0]);
        Vector<double> f1 = new(factors[1]);
        Vector<double> f2 = new(factors[2]);
        Vector<double> f3 = new(factors[3]);
        Vector<double> g0 = new(factors[4]);
        Vector<double> g1 = new(factors[5]);
        Vector<double> g2 = new(factors[6]);
        Vector<double> g3 = new(factors[7]);
        nuint whole = (nuint)(first.Length & -Vector<double>.Count);
        for (nuint s = 0; s < whole; s += (nuint)Vector<double>.Count)
        {
            Vector<double> u = Vector.LoadUnsafe(ref x, s);
            Vector<double> v = Vector.LoadUnsafe(ref y, s);
            Vector<double> next = Vector.LoadUnsafe(ref a, s);
            (u, v, next) = (
                Vector.MultiplyAddEstimate(next, f0, u),
                Vector.MultiplyAddEstimate(next, g0, v),
                Vector.LoadUnsafe(ref b, s)
            );
            (u, v, next) = (
                Vector.MultiplyAddEstimate(next, f1, u),
                Vector.MultiplyAddEstimate(next, g1, v),
                Vector.LoadUnsafe(ref c, s)
            );
            (u, v, next) = (
                Vector.MultiplyAddEstimate(next, f2, u),
                Vector.MultiplyAddEstimate(next, g2, v),
                Vector.LoadUnsafe(ref d, s)
            );
            Vector.MultiplyAddEstimate(next, f3, u).StoreUnsafe(ref x, s);
            Vector.MultiplyAddEstimate(next, g3, v).StoreUnsafe(ref y, s);
        }

        return (int)whole;
    }

    // Four columns at once keep more reads in flight. Past the last column, that one is read again.
    private static void AddInFours(
        double[][] columns,
        long work,
        int threads,
        double[] sums,
        Action<ReadOnlySpan<double[]>, Span<double>> sumsOf
    ) => Workers.For((columns.Length + 3) / 4, work, threads, group =>
        {
            int first = 4 * group;
            int last = Math.Min(first + 3, columns.Length - 1);
            Span<double> found = stackalloc double[4];
            sumsOf(
                [columns[first], columns[Math.Min(first + 1, last)], columns[Math.Min(first + 2, last)], columns[last]],
                found
            );
            Kernels.AddScaled(1, found[..(last - first + 1)], sums.AsSpan(first));
        });

    private static void DotFour(ReadOnlySpan<double[]> columns, double[] weights, Span<double> found)
    {
        ref double a = ref MemoryMarshal.GetReference(columns[0].AsSpan(0, weights.Length));
        ref double b = ref MemoryMarshal.GetReference(columns[1].AsSpan(0, weights.Length));
        ref double c = ref MemoryMarshal.GetReference(columns[2].AsSpan(0, weights.Length));
        ref double d = ref MemoryMarshal.GetReference(columns[3].AsSpan(0, weights.Length));
        ref double q = ref MemoryMarshal.GetArrayDataReference(weights);
        Vector<double> sumA = default;
        Vector<double> sumB = default;
        Vector<double> sumC = default;
        Vector<double> sumD = default;
        int whole = weights.Length & -Vector<double>.Count;
        for (nuint s = 0; s < (nuint)whole; s += (nuint)Vector<double>.Count)
        {
            Vector<double> by = Vector.LoadUnsafe(ref q, s);
            sumA = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, s), by, sumA);
            sumB = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref b, s), by, sumB);
            sumC = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c, s), by, sumC);
            sumD = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref d, s), by, sumD);
        }

        (found[0], found[1], found[2], found[3]) = (
            Vector.Sum(sumA),
            Vector.Sum(sumB),
            Vector.Sum(sumC),
            Vector.Sum(sumD)
        );
        for (int k = 0; k < found.Length; k++)
        {
            found[k] += Kernels.Dot(weights.AsSpan(whole), columns[k].AsSpan(whole));
        }
    }
}
