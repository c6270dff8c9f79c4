using System.Numerics;
using System.Runtime.InteropServices;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The columns of the scenarios on show in single precision. With a large basis, a pivot spends most of its time on
/// reading the moving columns, and at half the size they stay in the second-level cache.
/// </summary>
internal sealed class RoughColumns(KinkMatrix matrix)
{
    /// <summary>
    /// A wide margin for the error in a sum of columns, per unit of the sum of their absolute factors.
    /// </summary>
    public const double Error = 4e-6;

    private const int Group = 8;

    private readonly float[]?[] columns = new float[matrix.VariableCount][];
    private readonly bool[] isCopied = new bool[matrix.VariableCount];
    private float[] sums = [];

    /// <summary>Forgets all columns, after other scenarios were put on show.</summary>
    public void Clear() => Array.Clear(isCopied);

    /// <summary>Copies columns that are sure to be used.</summary>
    public void Copy(int[] variables, int threads)
    {
        long work = (long)Products.Scattered * variables.Length * matrix.ScenarioCount;
        Workers.For(variables.Length, work, threads, k => CopyColumn(variables[k]));
    }

    /// <summary>rates = Σ factors[k] · column of variables[k]. The kinks of the rows get 0.</summary>
    public void Combine(ReadOnlySpan<int> variables, ReadOnlySpan<double> factors, Span<double> rates)
    {
        sums = sums.Length < rates.Length ? new float[rates.Length] : sums;
        Span<float> sum = sums.AsSpan(0, rates.Length);
        sum.Clear();
        for (int first = 0; first < variables.Length; first += Group)
        {
            int count = Math.Min(Group, variables.Length - first);
            AddGroup(variables.Slice(first, count), factors.Slice(first, count), sum);
        }

        for (int s = 0; s < sum.Length; s += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(sum[s..]), out Vector<double> low, out Vector<double> high);
            low.CopyTo(rates[s..]);
            high.CopyTo(rates[(s + Vector<double>.Count)..]);
        }
    }

    private static Vector<float> Factor(ReadOnlySpan<double> factors, int k) =>
        new(k < factors.Length ? (float)factors[k] : 0);

    // A last group of fewer than eight is filled up with its last column, at a factor of 0.
    private ref float Start(ReadOnlySpan<int> variables, int k, int length)
    {
        int variable = variables[Math.Min(k, variables.Length - 1)];
        float[] column = isCopied[variable] ? columns[variable]! : CopyColumn(variable);
        return ref MemoryMarshal.GetReference(column.AsSpan(0, length));
    }

    private void AddGroup(ReadOnlySpan<int> variables, ReadOnlySpan<double> factors, Span<float> sums)
    {
        ref float c0 = ref Start(variables, 0, sums.Length);
        ref float c1 = ref Start(variables, 1, sums.Length);
        ref float c2 = ref Start(variables, 2, sums.Length);
        ref float c3 = ref Start(variables, 3, sums.Length);
        ref float c4 = ref Start(variables, 4, sums.Length);
        ref float c5 = ref Start(variables, 5, sums.Length);
        ref float c6 = ref Start(variables, 6, sums.Length);
        ref float c7 = ref Start(variables, 7, sums.Length);
        ref float y = ref MemoryMarshal.GetReference(sums);
        Vector<float> f0 = Factor(factors, 0);
        Vector<float> f1 = Factor(factors, 1);
        Vector<float> f2 = Factor(factors, 2);
        Vector<float> f3 = Factor(factors, 3);
        Vector<float> f4 = Factor(factors, 4);
        Vector<float> f5 = Factor(factors, 5);
        Vector<float> f6 = Factor(factors, 6);
        Vector<float> f7 = Factor(factors, 7);
        for (nuint s = 0; s < (nuint)sums.Length; s += (nuint)Vector<float>.Count)
        {
            Vector<float> even = Vector.LoadUnsafe(ref y, s);
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c0, s), f0, even);
            Vector<float> odd = Vector.LoadUnsafe(ref c1, s) * f1;
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c2, s), f2, even);
            odd = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c3, s), f3, odd);
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c4, s), f4, even);
            odd = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c5, s), f5, odd);
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c6, s), f6, even);
            odd = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c7, s), f7, odd);
            (even + odd).StoreUnsafe(ref y, s);
        }
    }

    private float[] CopyColumn(int variable)
    {
        float[]? column = columns[variable];
        if (column is null || column.Length < matrix.ColumnLength)
        {
            column = GC.AllocateUninitializedArray<float>(matrix.ColumnCapacity);
            columns[variable] = column;
        }

        matrix.Losses.CopyColumn(variable, matrix.Shown, column.AsSpan());
        column.AsSpan(matrix.ScenarioCount..matrix.ColumnLength).Clear();
        isCopied[variable] = true;
        return column;
    }
}
