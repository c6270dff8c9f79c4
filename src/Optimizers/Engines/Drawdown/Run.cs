using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Drawdown;

/// <summary>Consecutive periods. The drawdown after the last is at least their summed loss.</summary>
/// <param name="First">The first period.</param>
/// <param name="Last">The last period.</param>
/// <param name="IsLeadIn">
/// Whether it extends the runs that start straight after it back to an earlier peak, and has no weight of its own.
/// </param>
internal readonly record struct Run(int First, int Last, bool IsLeadIn = false)
{
    /// <summary>The lead-in from an earlier peak to the runs that start in a later period.</summary>
    public static Run LeadIn(int first, int laterFirst) => new(first, laterFirst - 1, IsLeadIn: true);

    /// <summary>The first period of the runs that share one drawdown before their start with this one.</summary>
    public int Joint => IsLeadIn ? Last + 1 : First;
}

/// <summary>Each asset's summed return over a run. One that extends the last reads only the new periods.</summary>
internal sealed class RunReturns(ScenarioSet scenarios)
{
    // From this length on, a vector sum is worth its set-up.
    private const int LeastForVectors = 16;

    private readonly double[] sums = new double[scenarios.Assets.Count];
    private Run summed = new(0, -1);

    /// <summary>The sums are valid until the next call.</summary>
    public double[] Over(Run run)
    {
        int from = summed.Last + 1;
        if (run.First != summed.First || run.Last < summed.Last)
        {
            Array.Clear(sums);
            from = run.First;
        }

        double[][] columns = scenarios.Columns;
        for (int j = 0; j < sums.Length; j++)
        {
            sums[j] += Sum(columns[j].AsSpan(from, run.Last + 1 - from));
        }

        summed = run;
        return sums;
    }

    private static double Sum(ReadOnlySpan<double> returns)
    {
        if (returns.Length >= LeastForVectors)
        {
            return TensorPrimitives.Sum(returns);
        }

        double sum = 0;
        foreach (double value in returns)
        {
            sum += value;
        }

        return sum;
    }
}
