namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>One strategy less another, out of sample.</summary>
/// <param name="First">The strategy that comes first in the backtest.</param>
/// <param name="Second">The strategy that is subtracted.</param>
/// <param name="Mean">The difference in the mean return.</param>
/// <param name="Risks">The difference under each measure.</param>
internal sealed record PairDifference(
    StrategyRecord First,
    StrategyRecord Second,
    Interval Mean,
    IReadOnlyList<Interval> Risks
)
{
    /// <summary>Whether an estimate or an end of an interval is not finite.</summary>
    public bool HasOpenInterval =>
        Risks.Prepend(Mean).Any(each => !double.IsFinite(each.Estimate + each.Low + each.High));

    /// <summary>Every pair of strategies, once.</summary>
    public static PairDifference[] All(Differences differences, int measures)
    {
        List<PairDifference> pairs = [];
        foreach ((int i, StrategyRecord first) in differences.Records.Index())
        {
            foreach (StrategyRecord second in differences.Records.Skip(i + 1))
            {
                Interval[] risks = [.. Enumerable.Range(0, measures).Select(m => differences.OfRisk(first, second, m))];
                pairs.Add(new PairDifference(first, second, differences.OfMean(first, second), risks));
            }
        }

        return [.. pairs];
    }
}
