using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>
/// The inner loops of <see cref="Products"/>. Each reads four columns side by side, which keeps more reads from memory
/// in flight than one column does.
/// </summary>
internal static class FourColumns
{
    /// <summary>sums[s] += Σ factors[k] · columns[k][start + s].</summary>
    public static void Add(ReadOnlySpan<double[]> columns, ReadOnlySpan<double> factors, int start, Span<double> sums)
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
            Vector<double> sum = Vector.LoadUnsafe(ref y, (nuint)s);
            sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, (nuint)s), byA, sum);
            sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref b, (nuint)s), byB, sum);
            sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c, (nuint)s), byC, sum);
            sum = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref d, (nuint)s), byD, sum);
            sum.StoreUnsafe(ref y, (nuint)s);
        }

        for (; s < sums.Length; s++)
        {
            double sum = sums[s];
            sum = double.MultiplyAddEstimate(Unsafe.Add(ref a, s), factors[0], sum);
            sum = double.MultiplyAddEstimate(Unsafe.Add(ref b, s), factors[1], sum);
            sum = double.MultiplyAddEstimate(Unsafe.Add(ref c, s), factors[2], sum);
            sums[s] = double.MultiplyAddEstimate(Unsafe.Add(ref d, s), factors[3], sum);
        }
    }

    /// <summary>The same for two vectors of sums in one reading: four factors for the first, then four more.</summary>
    public static void AddTwice(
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
            u = Vector.MultiplyAddEstimate(next, f0, u);
            v = Vector.MultiplyAddEstimate(next, g0, v);
            next = Vector.LoadUnsafe(ref b, s);
            u = Vector.MultiplyAddEstimate(next, f1, u);
            v = Vector.MultiplyAddEstimate(next, g1, v);
            next = Vector.LoadUnsafe(ref c, s);
            u = Vector.MultiplyAddEstimate(next, f2, u);
            v = Vector.MultiplyAddEstimate(next, g2, v);
            next = Vector.LoadUnsafe(ref d, s);
            Vector.MultiplyAddEstimate(next, f3, u).StoreUnsafe(ref x, s);
            Vector.MultiplyAddEstimate(next, g3, v).StoreUnsafe(ref y, s);
        }

        int done = (int)whole;
        if (done < first.Length)
        {
            Add(columns, factors, start + done, first[done..]);
            Add(columns, factors[4..], start + done, second[done..]);
        }
    }

    /// <summary>products[k] = Σ factors[i] · columns[k][rows[i]].</summary>
    public static void Dot(ReadOnlySpan<double[]> columns, int[] rows, double[] factors, Span<double> products)
    {
        double[] a = columns[0];
        double[] b = columns[1];
        double[] c = columns[2];
        double[] d = columns[3];
        double sumA = 0;
        double sumB = 0;
        double sumC = 0;
        double sumD = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            int s = rows[i];
            double factor = factors[i];
            sumA += factor * a[s];
            sumB += factor * b[s];
            sumC += factor * c[s];
            sumD += factor * d[s];
        }

        products[0] = sumA;
        products[1] = sumB;
        products[2] = sumC;
        products[3] = sumD;
    }

    /// <summary>products[k] = Σ weights[s] · columns[k][s].</summary>
    public static void Dot(ReadOnlySpan<double[]> columns, double[] weights, Span<double> products)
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

        products[0] = Vector.Sum(sumA);
        products[1] = Vector.Sum(sumB);
        products[2] = Vector.Sum(sumC);
        products[3] = Vector.Sum(sumD);
        for (int k = 0; k < products.Length; k++)
        {
            products[k] += Kernels.Dot(weights.AsSpan(whole), columns[k].AsSpan(whole));
        }
    }
}
