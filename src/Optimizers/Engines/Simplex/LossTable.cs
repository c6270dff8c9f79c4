using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The value loss - z of every scenario, as a linear function of the weights and then z, in scaled units. It reads
/// the returns in place, where they lie by asset, and keeps copies of the rows that were asked for.
/// </summary>
internal sealed class LossTable
{
    // Copies of rows may take this share of the returns' memory, and always this many numbers.
    private const double KeptShare = 0.2;
    private const int LeastKept = 2_000_000;

    private readonly double[][] returns = [];
    private readonly double[] origins = [];
    private readonly double lossPerReturn;
    private readonly int threshold;
    private readonly double[]?[] rows;
    private readonly Queue<int> copied = new();
    private readonly Stack<double[]> spare = new();
    private readonly int mostCopied = int.MaxValue;

    /// <param name="scenarios">The scenarios.</param>
    /// <param name="returnScale">The size of a return that counts as 1.</param>
    /// <param name="centred">Whether losses are measured from each asset's mean.</param>
    public LossTable(ScenarioSet scenarios, double returnScale, bool centred = false)
        : this(scenarios.Assets.Count, scenarios.Count)
    {
        returns = scenarios.Columns;
        lossPerReturn = -1 / returnScale;
        origins = centred ? scenarios.Means.Values.ToArray() : new double[threshold];

        // The rows of a basis are in use together.
        mostCopied = (int)
            Math.Max(
                Math.Max(KeptShare * threshold * Count, LeastKept) / Kernels.Padded(threshold + 1),
                2.0 * (threshold + 1)
            );
    }

    /// <summary>A table whose losses are 0 until they are written into its rows.</summary>
    public LossTable(int assetCount, int count)
    {
        threshold = assetCount;
        rows = new double[count][];
        Shifts = new double[count];
        ulong state = 0;
        for (int s = 0; s < count; s++)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            Shifts[s] = Tolerance.Perturbation * (long)(state >> 11) / (1L << 53);
        }
    }

    public int Count => rows.Length;

    /// <summary>Whether the losses are those of given returns, and never change.</summary>
    public bool IsFixed => returns.Length > 0;

    /// <summary>
    /// Constant terms, fixed and pseudo-random. They part tied scenarios, so that steps between them have a length and
    /// cannot cycle.
    /// </summary>
    public double[] Shifts { get; }

    /// <summary>The coefficient of every variable in one scenario. It stays valid until <see cref="Trim"/>.</summary>
    public double[] Row(int scenario) => rows[scenario] ?? CopyRow(scenario);

    /// <summary>Writes the coefficient of one variable in some scenarios.</summary>
    public void CopyColumn(int variable, ReadOnlySpan<int> scenarios, Span<double> column)
    {
        column = column[..scenarios.Length];
        if (variable == threshold || !IsFixed)
        {
            column.Fill(variable == threshold ? -1 : 0);
            return;
        }

        double[] from = returns[variable];
        double origin = origins[variable];
        double factor = lossPerReturn;
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = (from[scenarios[i]] - origin) * factor;
        }
    }

    /// <summary>Writes the values at a point of the first <paramref name="count"/> scenarios.</summary>
    public void Evaluate(double[] x, double[] values, int count, int threads)
    {
        double[] weights = x[..threshold];
        TensorPrimitives.Multiply(weights, lossPerReturn, weights);
        TensorPrimitives.Subtract(Shifts.AsSpan(0, count), x[threshold] + Kernels.Dot(weights, origins), values);
        Products.AddColumns(returns, weights, values, count, threads);
    }

    /// <summary>Adds multiples of some rows to a sum, without copying them.</summary>
    public void AddRows(int[] scenarios, double[] factors, double[] sum, int threads)
    {
        double[] weighted = new double[threshold];
        double total = TensorPrimitives.Sum<double>(factors);
        Products.AddRows(returns, scenarios, factors, weighted, threads);
        for (int j = 0; j < threshold; j++)
        {
            sum[j] += (weighted[j] - (total * origins[j])) * lossPerReturn;
        }

        sum[threshold] -= total;
    }

    /// <summary>Past the limit on copies of rows, the oldest give up their memory for the next.</summary>
    public void Trim()
    {
        while (copied.Count > mostCopied)
        {
            int oldest = copied.Dequeue();
            spare.Push(rows[oldest]!);
            rows[oldest] = null;
        }
    }

    private double[] CopyRow(int scenario)
    {
        double[] row = spare.Count > 0 ? spare.Pop() : new double[Kernels.Padded(threshold + 1)];
        double[][] columns = returns;
        double[] from = origins;
        double factor = lossPerReturn;
        for (int j = 0; j < columns.Length; j++)
        {
            // The scenario is in range. A test of that would read a second page of memory for each asset.
            row[j] = (Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(columns[j]), scenario) - from[j]) * factor;
        }

        row[threshold] = -1;
        copied.Enqueue(scenario);
        return rows[scenario] = row;
    }
}
