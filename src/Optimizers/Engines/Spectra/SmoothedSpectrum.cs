using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>
/// A spectral measure of the outcomes x with its kinks rounded off: the largest value, over the measure's dual set, of
/// <c>-q·x - width/2 · Σ p (q/p - centre)²</c>. Scenarios that nearly tie form a pool and share the weights of
/// their ranks. The function is quadratic while the pools stay the same, and its q is always valid evidence.
/// </summary>
internal sealed class SmoothedSpectrum(ScenarioSet scenarios, Spectral measure)
{
    private readonly Ranking ranking = new(scenarios.Count);
    private readonly RankWeights ranks = new(scenarios, measure);
    private readonly RankPools pools = new(scenarios.Count);
    private readonly double[] centre = new double[scenarios.Count];
    private readonly double[] levels = new double[scenarios.Count];
    private readonly double[] work = new double[scenarios.Count];

    /// <summary>How far the kinks are rounded off, in the unit of the returns.</summary>
    public double Width { get; set; }

    /// <summary>The q of each scenario at the last outcomes.</summary>
    public double[] Weights { get; } = new double[scenarios.Count];

    public ReadOnlySpan<Pool> Pools => pools.All;

    /// <summary>The scenario at each rank.</summary>
    public int[] Order => ranking.Order;

    /// <summary>The probability at each rank.</summary>
    public double[] Probabilities => ranks.Probabilities;

    /// <summary>Finds the pools and the weights at other outcomes.</summary>
    public void MoveTo(double[] outcomes)
    {
        TensorPrimitives.MultiplyAdd(centre, -Width, outcomes, work);
        ranking.Sort(work);
        ranks.Follow(Order);
        TensorPrimitives.MultiplyAdd(ranks.Heights, Width, ranking.Sorted, levels);
        pools.Fit(levels, Probabilities);
        SetWeights();
    }

    /// <summary>Makes the present weights the centre. <see cref="MoveTo"/> must follow.</summary>
    public void Recentre() => WeightsPerProbability(centre);

    /// <summary>Sets the centre to 0. <see cref="MoveTo"/> must follow.</summary>
    public void ClearCentre() => Array.Clear(centre);

    /// <summary>The term that holds the present weights near the centre.</summary>
    public double Penalty()
    {
        WeightsPerProbability(work);
        TensorPrimitives.Subtract(work, centre, work);
        if (scenarios.IsSample)
        {
            return Width / 2 * Kernels.Dot(work, work) / work.Length;
        }

        TensorPrimitives.Multiply(work, work, work);
        return Width / 2 * Kernels.Dot(scenarios.Probabilities, work);
    }

    /// <summary>The measure itself at some outcomes. <see cref="MoveTo"/> must follow, but the weights stay.</summary>
    public double ExactRisk(double[] outcomes)
    {
        ranking.Sort(outcomes);
        ranks.Follow(Order);
        TensorPrimitives.Multiply(ranks.Heights, Probabilities, work);
        return -Kernels.Dot(work, ranking.Sorted);
    }

    /// <summary>The second derivative along a change in the outcomes: its variance within pools / width.</summary>
    public double CurvatureAlong(double[] rates)
    {
        int[] order = Order;
        double[] p = Probabilities;
        double variance = 0;
        foreach (Pool pool in Pools)
        {
            double first = rates[order[pool.Start]];
            double sum = 0;
            for (int rank = pool.Start + 1; rank < pool.End; rank++)
            {
                double difference = rates[order[rank]] - first;
                sum += p[rank] * difference;
                variance += p[rank] * difference * difference;
            }

            variance -= sum * sum / pool.Mass;
        }

        return variance / Width;
    }

    private void WeightsPerProbability(double[] ratios)
    {
        if (scenarios.IsSample)
        {
            TensorPrimitives.Multiply(Weights, scenarios.Count, ratios);
        }
        else
        {
            TensorPrimitives.Divide(Weights, scenarios.Probabilities, ratios);
        }
    }

    // q/p is the height of the spectrum, plus (the pool's level - the rank's own) / width.
    private void SetWeights()
    {
        int[] order = Order;
        double[] p = Probabilities;
        double[] heights = ranks.Heights;
        double[] weights = Weights;
        for (int rank = 0; rank < order.Length; rank++)
        {
            weights[order[rank]] = p[rank] * heights[rank];
        }

        double perWidth = 1 / Width;
        foreach (Pool pool in Pools)
        {
            double level = pool.Level;
            for (int rank = pool.Start; rank < pool.End; rank++)
            {
                weights[order[rank]] += p[rank] * (level - levels[rank]) * perWidth;
            }
        }
    }
}
