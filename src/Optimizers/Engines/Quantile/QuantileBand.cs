using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// Follows the VaR of losses that change a little at a time, and the scenarios near it. One pass finds those near the
/// last VaR, and only they are searched for the new one.
/// </summary>
/// <param name="scenarios">The scenarios, for their probabilities.</param>
/// <param name="measure">The VaR.</param>
/// <param name="level">A guess at the first VaR.</param>
internal sealed class QuantileBand(ScenarioSet scenarios, ValueAtRisk measure, float level)
{
    private const int Run = 16;

    private int[] members = new int[256];
    private double[] returns = [];
    private double[] probabilities = [];
    private int count;

    /// <summary>The VaR of the last losses.</summary>
    public float Level { get; private set; } = level;

    /// <summary>The scenarios whose losses were within reach of the VaR before the last move.</summary>
    public ReadOnlySpan<int> Members => members.AsSpan(0, count);

    /// <summary>Moves on to new losses, which are finite and padded with negative infinity.</summary>
    /// <param name="losses">The loss in each scenario.</param>
    /// <param name="reach">The least distance from the VaR, above 0, within which scenarios are wanted.</param>
    public void Follow(float[] losses, float reach)
    {
        while (!TryFindLevel(losses, measure.TailBudget - Collect(losses, reach)))
        {
            reach *= 2;
        }
    }

    // Lists the scenarios within reach of the level, and returns the probability of the losses beyond them.
    private double Collect(float[] losses, float reach)
    {
        float ceiling = Level + reach;
        float floor = Level - reach;
        bool isSample = scenarios.IsSample;
        int beyondCount = 0;
        double beyondProbability = 0;
        count = 0;
        for (int start = 0; start + Run <= losses.Length; start += Run)
        {
            ref float run = ref MemoryMarshal.GetArrayDataReference(losses);
            var first = Vector256.LoadUnsafe(ref run, (nuint)start);
            var second = Vector256.LoadUnsafe(ref run, (nuint)(start + (Run / 2)));
            uint beyond = Above(first, second, ceiling);
            uint within = Above(first, second, floor) & ~beyond;
            beyondCount += BitOperations.PopCount(beyond);
            for (; !isSample && beyond != 0; beyond &= beyond - 1)
            {
                beyondProbability += scenarios.ProbabilityOf(start + BitOperations.TrailingZeroCount(beyond));
            }

            if (count + Run > members.Length)
            {
                Array.Resize(ref members, 2 * members.Length);
            }

            for (; within != 0; within &= within - 1)
            {
                members[count++] = start + BitOperations.TrailingZeroCount(within);
            }
        }

        return isSample ? (double)beyondCount / scenarios.Count : beyondProbability;
    }

    // One bit for each loss above the limit.
    private static uint Above(Vector256<float> first, Vector256<float> second, float limit)
    {
        var limits = Vector256.Create(limit);
        uint low = Vector256.GreaterThan(first, limits).ExtractMostSignificantBits();
        uint high = Vector256.GreaterThan(second, limits).ExtractMostSignificantBits();
        return low | (high << (Run / 2));
    }

    // False if the tail, with this much probability left for the band, ends outside it.
    private bool TryFindLevel(float[] losses, double room)
    {
        if (returns.Length < count)
        {
            returns = new double[members.Length];
            probabilities = new double[members.Length];
        }

        for (int i = 0; i < count; i++)
        {
            returns[i] = -losses[members[i]];
        }

        Span<double> band = returns.AsSpan(0, count);
        double? boundary = scenarios.IsSample ? BoundaryOfSample(band, room) : BoundaryByProbability(band, room);
        Level = (float?)-boundary ?? Level;
        return boundary is not null;
    }

    private double? BoundaryOfSample(Span<double> band, double room)
    {
        int rank = (int)Math.Floor(room * scenarios.Count);
        return rank >= 0 && rank < count ? Selection.Select(band, rank) : null;
    }

    private double? BoundaryByProbability(Span<double> band, double room)
    {
        double total = 0;
        for (int i = 0; i < count; i++)
        {
            probabilities[i] = scenarios.ProbabilityOf(members[i]);
            total += probabilities[i];
        }

        return room >= 0 && room < total ? band[Selection.Select(band, probabilities.AsSpan(0, count), room)] : null;
    }
}
