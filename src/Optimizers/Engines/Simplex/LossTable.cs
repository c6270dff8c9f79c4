using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The value loss - z of every scenario, as a linear function of the weights and then z, in scaled units. It reads
/// the returns where they are stored, one array per asset, and keeps copies of the rows that were asked for.
/// </summary>
internal sealed class LossTable
{
    // Copies of rows may take this share of the returns' memory, or this many numbers if that is more.
    private const double KeptShare = 0.2;
    private const int LeastKept = 2_000_000;

    private readonly double[][] returns = [];
    private readonly double[] origins = [];
    private readonly double lossPerReturn;

    // The index of z, which is also the number of assets.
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

        double numbersKept = Math.Max(KeptShare * threshold * Count, LeastKept);
        double rowsKept = numbersKept / Kernels.Padded(threshold + 1);

        // The rows of a basis are in use together, so there is always room for two bases.
        mostCopied = (int)Math.Max(rowsKept, 2.0 * (threshold + 1));
    }

    /// <summary>A table whose losses are 0 until they are written into its rows.</summary>
    public LossTable(int assetCount, int count)
    {
        threshold = assetCount;
        rows = new double[count][];
        Shifts = TieBreakingShifts(count);
    }

    public int Count => rows.Length;

    /// <summary>Whether the losses are those of given returns, and never change.</summary>
    public bool IsFixed => returns.Length > 0;

    /// <summary>
    /// A tiny pseudo-random constant added to each loss, the same in every run. It breaks ties, so that steps between
    /// tied scenarios have a length and cannot cycle.
    /// </summary>
    public double[] Shifts { get; }

    /// <summary>The coefficient of every variable in one scenario. It stays valid until <see cref="Trim"/>.</summary>
    public double[] Row(int scenario) => rows[scenario] ?? CopyRow(scenario);

    /// <summary>Writes the coefficient of one variable in some scenarios.</summary>
    public void CopyColumn<T>(int variable, ReadOnlySpan<int> scenarios, Span<T> column)
        where T : IFloatingPoint<T>
    {
        column = column[..scenarios.Length];
        if (variable == threshold || !IsFixed)
        {
            column.Fill(variable == threshold ? T.NegativeOne : T.Zero);
            return;
        }

        double[] assetReturns = returns[variable];
        double origin = origins[variable];
        double factor = lossPerReturn;
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = T.CreateTruncating((assetReturns[scenarios[i]] - origin) * factor);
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

    /// <summary>Drops the oldest copies of rows that are over the limit. Their arrays are used again.</summary>
    public void Trim()
    {
        while (copied.Count > mostCopied)
        {
            int oldest = copied.Dequeue();
            spare.Push(rows[oldest]!);
            rows[oldest] = null;
        }
    }

    // Uniform from 0 to the largest shift, from the top 53 bits of a linear congruential generator.
    private static double[] TieBreakingShifts(int count)
    {
        double[] shifts = new double[count];
        ulong state = 0;
        for (int s = 0; s < count; s++)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            shifts[s] = Tolerance.Perturbation * (long)(state >> 11) / (1L << 53);
        }

        return shifts;
    }

    private double[] CopyRow(int scenario)
    {
        double[] row = spare.Count > 0 ? spare.Pop() : new double[Kernels.Padded(threshold + 1)];
        double[][] columns = returns;
        double[] centres = origins;
        double factor = lossPerReturn;
        for (int j = 0; j < columns.Length; j++)
        {
            // The scenario is known to be in range. A bounds check would read a second page of memory for each asset.
            double assetReturn = Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(columns[j]), scenario);
            row[j] = (assetReturn - centres[j]) * factor;
        }

        row[threshold] = -1;
        copied.Enqueue(scenario);
        rows[scenario] = row;
        return row;
    }
}
