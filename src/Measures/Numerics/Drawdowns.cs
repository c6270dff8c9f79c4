namespace PortfolioOpt.Measures.Numerics;

/// <summary>How far the running sum of outcomes lies below its peak, which starts at 0.</summary>
internal static class Drawdowns
{
    /// <summary>The drawdown after each possible outcome, as a loss with that outcome's probability.</summary>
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
}
