namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// Simulated annealing over the excluded scenarios. A move takes one back, solves again, and excludes scenarios
/// that set the level until the tail is full. It needs no smoothness, so it also serves tied losses and short tails.
/// </summary>
/// <param name="excluded">A full tail, just solved.</param>
/// <param name="seed">The seed of the moves.</param>
/// <param name="token">Cancels the walk.</param>
internal sealed class ExchangeWalk(ExclusionSet excluded, int seed, CancellationToken token)
{
    // The first temperature, as a share of the typical distance between neighbouring losses in the tail.
    private const double Heat = 0.4;

    private readonly Random random = new(seed);

    /// <summary>The best weights seen and their level, or null if none are better than the first.</summary>
    /// <param name="work">The number of pivots to spend.</param>
    public (double[] Weights, double Level)? Run(long work)
    {
        double[]? best = null;
        double bestLevel = excluded.Level;
        double level = excluded.Level;
        double unit =
            excluded.Members.Count == 0 ? 0 : excluded.Members.Average(excluded.Excess) / excluded.Members.Count;
        excluded.Save();
        long end = excluded.Work + work;
        while (excluded.Work < end && excluded.Members.Count > 0)
        {
            token.ThrowIfCancellationRequested();
            double temperature = Heat * unit * (end - excluded.Work) / work;
            Move();
            if (excluded.Level > level - (temperature * Math.Log(1 - random.NextDouble())))
            {
                excluded.Restore();
                continue;
            }

            level = excluded.Level;
            excluded.Save();
            if (level < bestLevel - Tolerance.Improvement)
            {
                best = excluded.Weights();
                bestLevel = level;
            }
        }

        return best is null ? null : (best, bestLevel);
    }

    private void Move()
    {
        int position = ChooseMember();
        int scenario = excluded.Members[position];
        excluded.RemoveAt(position);
        excluded.Solve();
        excluded.Fill(random, except: scenario);
    }

    // The scenario of least excess among a few drawn at random: the cheapest to take back, but not always the same one.
    private int ChooseMember()
    {
        int count = excluded.Members.Count;
        int best = random.Next(count);
        for (int draws = random.Next(1 + count); draws > 0; draws--)
        {
            int other = random.Next(count);
            best = excluded.Excess(excluded.Members[other]) < excluded.Excess(excluded.Members[best]) ? other : best;
        }

        return best;
    }
}
