namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>The ranks from Start up to End, their probability, and their sum of probability times level.</summary>
internal readonly record struct Pool(int Start, int End, double Mass, double Sum)
{
    public double Level => Sum / Mass;
}

/// <summary>
/// Isotonic regression by pooling adjacent violators: the nearest levels that never fall from rank to rank. Runs of
/// ranks share their mean level. Most ranks stay alone, and are not listed.
/// </summary>
internal sealed class RankPools(int rankCount)
{
    private readonly Pool[] pools = new Pool[rankCount / 2];
    private int count;

    /// <summary>The runs of two ranks or more, in order.</summary>
    public ReadOnlySpan<Pool> All => pools.AsSpan(0, count);

    public void Fit(double[] levels, double[] probabilities)
    {
        count = 0;
        double highest = double.NegativeInfinity;
        for (int rank = 0; rank < levels.Length; rank++)
        {
            highest = levels[rank] < highest ? PoolBackwards(rank, levels, probabilities) : levels[rank];
        }
    }

    // Joins a rank to the one before it, and then to all that still lie higher. Returns the level of that pool.
    private double PoolBackwards(int rank, double[] levels, double[] probabilities)
    {
        int start = rank;
        double mass = probabilities[rank];
        double sum = mass * levels[rank];
        while (start > 0)
        {
            bool followsPool = count > 0 && pools[count - 1].End == start;
            double p = probabilities[start - 1];
            Pool before = followsPool ? pools[count - 1] : new(start - 1, start, p, p * levels[start - 1]);
            if (start < rank && before.Sum * mass <= sum * before.Mass)
            {
                break;
            }

            count -= followsPool ? 1 : 0;
            start = before.Start;
            mass += before.Mass;
            sum += before.Sum;
        }

        pools[count++] = new Pool(start, rank + 1, mass, sum);
        return sum / mass;
    }
}
