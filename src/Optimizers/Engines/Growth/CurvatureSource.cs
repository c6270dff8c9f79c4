using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// The <see cref="Curvature"/> of one Newton step after another. With many assets, a sum over all scenarios would take
/// most of the time. But the curvature is sharp only in the few scenarios near the worst loss, and changes slowly in
/// the bulk. So the bulk's share is kept and scaled, and only the sharp scenarios are summed at each step.
/// </summary>
internal sealed class CurvatureSource(ResolvedProblem problem)
{
    // With fewer assets, or fewer scenarios per asset, the sum over all scenarios is about as fast.
    private const int LeastAssets = 40;
    private const int LeastScenariosPerAsset = 8;

    // A scenario is sharp if its curvature is above the bulk's by this factor, and stale if it is below by as much.
    private const double Leeway = 1.5;

    // The sharp scenarios per asset that a new bulk leaves.
    private const double SharpPerAsset = 1.5;

    // The bulk is summed anew once this share of the scenarios has turned sharp or stale, or of the assets is missing.
    private const double MostStrays = 0.1;

    // So it is once one scenario is stale by this factor, since that would hold every step back.
    private const double MostStale = 30;

    // The scenarios from which a median is estimated.
    private const int Probes = 255;

    private readonly List<int> sharp = [];
    private readonly List<double[]> sharpColumns = [];
    private BulkCurvature? bulk;

    /// <summary>Whether the last result left the curvatures as they were.</summary>
    public bool WasExact { get; private set; }

    /// <summary>The curvature for the next step.</summary>
    /// <param name="assets">The assets of the step.</param>
    /// <param name="curvatures">One per scenario. They are replaced by those that the result stands for.</param>
    /// <param name="scratch">As long as the curvatures, and overwritten.</param>
    /// <param name="isExact">Whether to sum over all scenarios in any case.</param>
    public Curvature Of(int[] assets, double[] curvatures, double[] scratch, bool isExact)
    {
        int threads = problem.Source.Options.Threads;
        WasExact = isExact || assets.Length < LeastAssets || curvatures.Length < LeastScenariosPerAsset * assets.Length;
        if (WasExact)
        {
            double[][] columns = Array.ConvertAll(assets, j => problem.Scenarios.Columns[j]);
            return Curvature.Of(columns, curvatures, scratch, threads);
        }

        if (bulk is null || !IsUsable(bulk, assets, curvatures))
        {
            bulk = NewBulk(assets, curvatures, scratch);
        }

        double multiple = MedianRatio(curvatures, bulk.Weights);
        Curvature ofBulk = bulk.Of(assets, multiple, scratch);
        double[] excess = SplitOffSharp(curvatures, bulk.Weights, multiple);
        return excess.Length == 0
            ? ofBulk
            : ofBulk.Join(Curvature.Of(GatherSharp(assets, threads), excess, new double[excess.Length], threads));
    }

    private static double MedianRatio(double[] curvatures, double[] weights)
    {
        Span<double> ratios = stackalloc double[Probes];
        for (int i = 0; i < Probes; i++)
        {
            int s = (int)((long)i * curvatures.Length / Probes);
            ratios[i] = curvatures[s] / weights[s];
        }

        return Selection.Select(ratios, Probes / 2);
    }

    private static bool IsUsable(BulkCurvature bulk, int[] assets, double[] curvatures)
    {
        double[] weights = bulk.Weights;
        double multiple = MedianRatio(curvatures, weights);
        double highest = multiple * Leeway;
        double lowest = multiple / Leeway;
        int strays = 0;
        for (int s = 0; s < curvatures.Length; s++)
        {
            if (MostStale * curvatures[s] < multiple * weights[s])
            {
                return false;
            }

            strays += curvatures[s] > highest * weights[s] ? 1 : 0;
            strays += curvatures[s] < lowest * weights[s] ? 1 : 0;
        }

        return strays <= (SharpPerAsset * assets.Length) + (MostStrays * curvatures.Length)
            && bulk.CountMissing(assets) <= MostStrays * assets.Length;
    }

    // The bulk takes each curvature up to a ceiling that only the sharpest scenarios pass.
    private BulkCurvature NewBulk(int[] assets, double[] curvatures, double[] scratch)
    {
        curvatures.CopyTo(scratch, 0);
        double ceiling = Selection.Select(scratch, scratch.Length - 1 - (int)(SharpPerAsset * assets.Length));
        double[] weights = bulk?.Weights ?? new double[curvatures.Length];
        TensorPrimitives.Min(curvatures, ceiling, weights);
        return new BulkCurvature(problem, assets, weights, scratch);
    }

    // Finds the sharp scenarios and returns their curvature beyond the bulk's. The others take the bulk's.
    private double[] SplitOffSharp(double[] curvatures, double[] weights, double multiple)
    {
        sharp.Clear();
        for (int s = 0; s < curvatures.Length; s++)
        {
            if (curvatures[s] > Leeway * multiple * weights[s])
            {
                sharp.Add(s);
            }
            else
            {
                curvatures[s] = multiple * weights[s];
            }
        }

        return [.. sharp.Select(s => curvatures[s] - (multiple * weights[s]))];
    }

    private double[][] GatherSharp(int[] assets, int threads)
    {
        int[] rows = [.. sharp];
        sharpColumns.AddRange(Enumerable.Repeat<double[]>([], Math.Max(assets.Length - sharpColumns.Count, 0)));
        Workers.For(assets.Length, (long)Products.Scattered * assets.Length * rows.Length, threads, k =>
        {
            double[] source = problem.Scenarios.Columns[assets[k]];
            double[] copy = sharpColumns[k].Length < rows.Length ? new double[3 * rows.Length / 2] : sharpColumns[k];
            for (int i = 0; i < rows.Length; i++)
            {
                copy[i] = source[rows[i]];
            }

            sharpColumns[k] = copy;
        });
        return [.. sharpColumns.Take(assets.Length)];
    }
}
