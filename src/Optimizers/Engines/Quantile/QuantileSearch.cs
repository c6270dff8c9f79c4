namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// Simulated annealing over the excluded scenarios. A move takes one back, solves again, and excludes scenarios
/// that set the level until the tail is full. It is seeded and bounded by work, so it repeats exactly.
/// </summary>
internal sealed class QuantileSearch(ResolvedProblem problem, ValueAtRisk measure, int seed, CancellationToken token)
{
    // The first temperature, as a share of the typical distance between neighbouring losses in the tail.
    private const double Heat = 0.4;

    private readonly ExclusionSet excluded = new(problem, measure, token);
    private readonly Random random = new(seed);

    public void SetTarget(double? mean, bool exact) => excluded.SetTarget(mean, exact);

    /// <summary>
    /// A local optimum that meets the target. If the start meets it too, the VaR is no higher than the start's.
    /// </summary>
    public double[] Polish(double[] start)
    {
        Descend(start);
        return excluded.Weights();
    }

    /// <summary>The best weights seen in a walk from the start.</summary>
    /// <param name="start">Any weights; their worst scenarios are the first to be excluded.</param>
    /// <param name="work">The number of pivots to spend.</param>
    public double[] Anneal(double[] start, long work)
    {
        Descend(start);
        double[] best = excluded.Weights();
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

        return best;
    }

    private void Descend(double[] start)
    {
        excluded.TakeTailOf(start);
        excluded.Solve();
        Fill(random: null, except: -1);
    }

    private void Move()
    {
        int position = ChooseMember();
        int scenario = excluded.Members[position];
        excluded.RemoveAt(position);
        excluded.Solve();
        Fill(random, except: scenario);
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

    private void Fill(Random? random, int except)
    {
        for (int round = 0; round < problem.Scenarios.Count; round++)
        {
            // A member whose loss has fallen below the level is taken back at no cost.
            for (int position = excluded.Members.Count - 1; position >= 0; position--)
            {
                if (excluded.Excess(excluded.Members[position]) < -Tolerance.Pricing)
                {
                    excluded.RemoveAt(position);
                }
            }

            int scenario = excluded.ChooseBinding(random, except);
            if (scenario < 0)
            {
                return;
            }

            excluded.Add(scenario);
            excluded.Solve();
        }
    }
}
