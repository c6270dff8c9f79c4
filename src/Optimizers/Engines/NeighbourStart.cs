using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>Guesses the optimum at a target from those at the last two.</summary>
internal sealed class NeighbourStart(ResolvedProblem problem)
{
    // A guess goes on from the last two optima by at most this many times their distance.
    private const double LongestExtrapolation = 2;

    private double[]? beforeLast;

    /// <summary>The last optimum; null before the first.</summary>
    public double[]? Last { get; private set; }

    public void Remember(double[] optimum)
    {
        beforeLast = Last;
        Last = [.. optimum];
    }

    /// <summary>A point of the target's region. For a near target, it is close to the line of those optima.</summary>
    public double[] For(MeanRow target, double? mean)
    {
        // With no gains, the simplex only mends the rows that its start breaks.
        double[] noGains = new double[problem.Region.AssetCount];
        return LinearProgram.Maximise(target.Region, noGains, WithinBounds(mean))!;
    }

    private double[] WithinBounds(double? mean)
    {
        if (Last is null || beforeLast is null || mean is not double level)
        {
            return Last ?? problem.Start;
        }

        double share = (level - problem.MeanOf(Last)) / (problem.MeanOf(Last) - problem.MeanOf(beforeLast));
        bool isNear = Math.Abs(share) < LongestExtrapolation;
        return isNear ? problem.Region.Snap(Kernels.Mix(beforeLast, Last, 1 + share)) : Last;
    }
}
