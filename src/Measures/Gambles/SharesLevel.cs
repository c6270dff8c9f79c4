namespace PortfolioOpt.Measures.Gambles;

/// <summary>
/// How the simple-shares strategy ends for one Q. Wealth starts at 1 and is given as its natural logarithm, because
/// it soon leaves the range of a double; negative infinity is a wealth of 0.
/// </summary>
/// <param name="Multiple">Q divided by the riskiness.</param>
/// <param name="Q">The wealth that is held per unit of the gamble.</param>
public sealed record SharesLevel(double Multiple, double Q)
{
    /// <summary>The share of paths that end at or above their start.</summary>
    public required double ShareAtOrAboveStart { get; init; }

    /// <summary>The share of paths that lose everything, which needs a loss of Q or more in one round.</summary>
    public required double ShareRuined { get; init; }

    /// <summary>The mean final wealth of the paths. Over many rounds it lies far below the expected wealth, which rests on paths too rare to be drawn.</summary>
    public required double LogMeanWealth { get; init; }

    /// <summary>The expected final wealth, by formula.</summary>
    public required double LogExpectedWealth { get; init; }

    /// <summary>The median wealth at each of <see cref="SimpleShares.Rounds"/>: the lower middle path, if there are two.</summary>
    public required IReadOnlyList<double> LogMedianWealthByRound { get; init; }

    /// <summary>The median final wealth.</summary>
    public double LogMedianWealth => LogMedianWealthByRound[^1];
}
