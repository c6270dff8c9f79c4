namespace PortfolioOpt.Measures.Gambles;

/// <summary>
/// How the simple-shares strategy ends for one Q. Wealth starts at 1 and is given as its natural logarithm, because
/// it soon leaves the range of a double; negative infinity is a wealth of 0.
/// </summary>
public sealed record SharesLevel
{
    internal SharesLevel(double multiple, double q)
    {
        Multiple = multiple;
        Q = q;
    }

    /// <summary>Q divided by the riskiness.</summary>
    public double Multiple { get; }

    /// <summary>The wealth that is held per unit of the gamble.</summary>
    public double Q { get; }

    /// <summary>The share of paths that end at or above their start.</summary>
    public double ShareAtOrAboveStart { get; internal init; }

    /// <summary>The share of paths that lose everything, which needs a loss of Q or more in one round.</summary>
    public double ShareRuined { get; internal init; }

    /// <summary>
    /// The mean final wealth of the paths. Over many rounds it lies far below the expected wealth, which rests on paths
    /// too rare to be drawn.
    /// </summary>
    public double LogMeanWealth { get; internal init; }

    /// <summary>The expected final wealth, by formula.</summary>
    public double LogExpectedWealth { get; internal init; }

    /// <summary>
    /// The median wealth at each of <see cref="SimpleShares.Rounds"/>: the lower middle path, if there are two.
    /// </summary>
    public IReadOnlyList<double> LogMedianWealthByRound { get; internal init; } = [];

    /// <summary>The median final wealth.</summary>
    public double LogMedianWealth => LogMedianWealthByRound[^1];
}
