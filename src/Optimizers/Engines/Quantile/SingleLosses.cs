using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The loss of each asset in each scenario, in scaled units and single precision, which halves the memory that a
/// <see cref="SmoothWalk"/> reads. A walk only proposes a tail, so no answer has these rounding errors. Columns and
/// rows are copied when first used. Walks on several threads share them: two that race make equal copies.
/// </summary>
internal sealed class SingleLosses(ResolvedProblem problem)
{
    private readonly double[][] returns = problem.Scenarios.Columns;
    private readonly double lossPerReturn = -1 / problem.ReturnScale;
    private readonly float[]?[] columns = new float[problem.Region.AssetCount][];
    private readonly float[]?[] rows = new float[problem.Scenarios.Count][];

    public int AssetCount => columns.Length;

    public int ScenarioCount => rows.Length;

    private static int Width => Vector<float>.Count;

    /// <summary>The next length that holds whole pairs of vectors, and whole runs of 16.</summary>
    public static int Padded(int count)
    {
        int unit = Math.Max(16, 2 * Width);
        return (count + unit - 1) / unit * unit;
    }

    /// <summary>One asset's loss in every scenario.</summary>
    public float[] Column(int asset) => columns[asset] ?? CopyColumn(asset);

    /// <summary>Writes Σ weights[k] · the losses of assets[k], for every scenario.</summary>
    public void CombineColumns(ReadOnlySpan<int> assets, ReadOnlySpan<float> weights, Span<float> sum)
    {
        foreach (int asset in assets)
        {
            _ = Column(asset);
        }

        Combine(columns, assets, weights, sum[..Padded(ScenarioCount)]);
    }

    /// <summary>Writes Σ factors[k] · the losses in scenarios[k], for every asset.</summary>
    public void CombineRows(ReadOnlySpan<int> scenarios, ReadOnlySpan<float> factors, Span<float> sum)
    {
        foreach (int scenario in scenarios)
        {
            _ = rows[scenario] ?? CopyRow(scenario);
        }

        Combine(rows, scenarios, factors, sum[..Padded(AssetCount)]);
    }

    // The chosen vectors exist, and are as long as the sum.
    private static void Combine(float[]?[] all, ReadOnlySpan<int> chosen, ReadOnlySpan<float> factors, Span<float> sum)
    {
        int start = 0;
        for (; start + (6 * Width) <= sum.Length; start += 6 * Width)
        {
            CombineSixVectors(all, chosen, factors, start, sum);
        }

        for (; start < sum.Length; start += 2 * Width)
        {
            Vector<float> first = default;
            Vector<float> second = default;
            for (int k = 0; k < chosen.Length; k++)
            {
                var factor = new Vector<float>(factors[k]);
                first = Vector.MultiplyAddEstimate(factor, new(all[chosen[k]]!, start), first);
                second = Vector.MultiplyAddEstimate(factor, new(all[chosen[k]]!, start + Width), second);
            }

            first.CopyTo(sum[start..]);
            second.CopyTo(sum[(start + Width)..]);
        }
    }

    // Six sums in registers keep the processor busy while each waits for its last addition.
    private static void CombineSixVectors(
        float[]?[] all,
        ReadOnlySpan<int> chosen,
        ReadOnlySpan<float> factors,
        int start,
        Span<float> sum
    )
    {
        nuint w = (nuint)Width;
        Vector<float> s0 = default;
        Vector<float> s1 = default;
        Vector<float> s2 = default;
        Vector<float> s3 = default;
        Vector<float> s4 = default;
        Vector<float> s5 = default;
        for (int k = 0; k < chosen.Length; k++)
        {
            ref float x = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(all[chosen[k]]!), start);
            var factor = new Vector<float>(factors[k]);
            s0 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x), s0);
            s1 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, w), s1);
            s2 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 2 * w), s2);
            s3 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 3 * w), s3);
            s4 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 4 * w), s4);
            s5 = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref x, 5 * w), s5);
        }

        ref float y = ref sum[start];
        s0.StoreUnsafe(ref y);
        s1.StoreUnsafe(ref y, w);
        s2.StoreUnsafe(ref y, 2 * w);
        s3.StoreUnsafe(ref y, 3 * w);
        s4.StoreUnsafe(ref y, 4 * w);
        s5.StoreUnsafe(ref y, 5 * w);
    }

    private float[] CopyColumn(int asset)
    {
        double[] ofAsset = returns[asset];
        float[] column = new float[Padded(ScenarioCount)];
        for (int s = 0; s < ofAsset.Length; s++)
        {
            column[s] = (float)(ofAsset[s] * lossPerReturn);
        }

        Volatile.Write(ref columns[asset], column);
        return column;
    }

    private float[] CopyRow(int scenario)
    {
        float[] row = new float[Padded(AssetCount)];
        for (int j = 0; j < returns.Length; j++)
        {
            row[j] = (float)(returns[j][scenario] * lossPerReturn);
        }

        Volatile.Write(ref rows[scenario], row);
        return row;
    }
}
