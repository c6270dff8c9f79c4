using System.Numerics.Tensors;

namespace PortfolioOpt.Data;

/// <summary>Finds the patterns that faults in the data leave in the returns of one asset.</summary>
internal static class SuspectReturns
{
    // So many periods without a move are stale: at the end of a history, where a delisting shows, and anywhere else.
    private const int StaleAtEnd = 5;
    private const int StaleInside = 20;

    // No market moves by this factor in one period. Pence against pounds is 100.
    private const double JumpFactor = 20;

    // Among scenarios without dates, a jump is suspect only for an asset whose usual move is below this.
    private const double CalmMove = 0.1;

    // A spike is a move by at least this factor and this many usual moves, of which the next period undoes all but
    // this share.
    private const double SpikeFactor = 1.25;
    private const double SpikeMoves = 10;
    private const double SpikeRemainder = 0.15;

    /// <summary>The longest run of zero returns that suggests a stale price; null if there is none.</summary>
    public static (int Start, int Length)? StaleRun(double[] returns, bool isHistory, bool arePrices)
    {
        int zeros = MayHaveStaleRun(returns) ? returns.AsSpan().Count(0.0) : 0;
        bool isCash = zeros == returns.Length && !arePrices;
        if (zeros < StaleAtEnd || isCash || LongestStaleRun(returns) is not (int start, int length))
        {
            return null;
        }

        // Scenarios of rare events are mostly zeros, in no order. There, a run counts only if zeros are rare elsewhere.
        int elsewhere = returns.Length - length;
        bool zerosAreRare = elsewhere >= StaleInside && (zeros - length) * 5 < elsewhere;
        return isHistory || zerosAreRare ? (start, length) : null;
    }

    /// <summary>The periods with a jump, as from a change of unit, and those with a spike, as from a typo.</summary>
    public static (List<int> Jumps, List<int> Spikes) Outliers(double[] returns, bool isHistory)
    {
        List<int> jumps = [];
        List<int> spikes = [];
        if (Math.Abs(TensorPrimitives.MaxMagnitude<double>(returns)) < 1 - (1 / SpikeFactor))
        {
            return (jumps, spikes);
        }

        double usualMove = UsualMove(returns);
        for (int t = 0; t < returns.Length; t++)
        {
            double factor = 1 + returns[t];
            if (factor is <= 0 or (< SpikeFactor and > 1 / SpikeFactor))
            {
                continue;
            }

            double size = Math.Abs(Math.Log(factor));
            if (size > Math.Log(JumpFactor))
            {
                if (isHistory || usualMove < CalmMove)
                {
                    jumps.Add(t);
                }
            }
            else if (size > SpikeMoves * usualMove && IsReversed(returns, t, size))
            {
                spikes.Add(t);

                // The reversal is no spike of its own.
                t++;
            }
        }

        return (jumps, spikes);
    }

    // A quick test: a run that is long enough ends the history, or covers one of the pairs that are sampled here.
    private static bool MayHaveStaleRun(double[] returns)
    {
        for (int t = 1; t < returns.Length; t += StaleInside - 1)
        {
            if (returns[t] == 0 && returns[t - 1] == 0)
            {
                return true;
            }
        }

        return returns[^1] == 0;
    }

    private static (int Start, int Length)? LongestStaleRun(double[] returns)
    {
        (int Start, int Length)? longest = null;
        int start = 0;
        while (start < returns.Length)
        {
            int end = start;
            while (end < returns.Length && returns[end] == 0)
            {
                end++;
            }

            int length = end - start;
            int shortestStale = end == returns.Length ? StaleAtEnd : StaleInside;
            if (length >= shortestStale && length > (longest?.Length ?? 0))
            {
                longest = (start, length);
            }

            start = end + 1;
        }

        return longest;
    }

    // The mean size of the returns. Each is capped, so that the faults themselves do not count as usual.
    private static double UsualMove(double[] returns)
    {
        double mean = 0;
        foreach (double value in returns)
        {
            mean += Math.Min(Math.Abs(value), SpikeFactor - 1) / returns.Length;
        }

        return mean;
    }

    private static bool IsReversed(double[] returns, int t, double size) =>
        t + 1 < returns.Length && Math.Abs(Math.Log((1 + returns[t]) * (1 + returns[t + 1]))) < SpikeRemainder * size;
}
