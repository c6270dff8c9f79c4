namespace PortfolioOpt.Measures.Numerics;

/// <summary>How far a path of outcomes lies below its peak, which is at least its start.</summary>
internal static class Drawdowns
{
    /// <summary>The fall of the running sum after each possible outcome, as a loss with its probability.</summary>
    public static Outcomes Of(Outcomes outcomes)
    {
        outcomes = outcomes.Possible();
        double[] path = outcomes.Values.ToArray();
        double fromPeak = 0;
        for (int s = 0; s < path.Length; s++)
        {
            fromPeak = Math.Min(fromPeak + path[s], 0);
            path[s] = fromPeak;
        }

        return outcomes.With(path);
    }

    /// <summary>The same for compounded wealth, as a share of its peak. A return of -100% or worse ends it.</summary>
    public static Outcomes OfWealth(Outcomes returns)
    {
        returns = returns.Possible();
        double[] path = returns.Values.ToArray();
        double shareOfPeak = 1;
        for (int s = 0; s < path.Length; s++)
        {
            shareOfPeak = Math.Clamp(shareOfPeak * (1 + path[s]), 0, 1);
            path[s] = shareOfPeak - 1;
        }

        return returns.With(path);
    }
}
