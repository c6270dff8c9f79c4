namespace PortfolioOpt.Analysis.Regulation;

/// <summary>
/// The figures behind the UCITS limits, as fractions of net assets over 20 days: the historical figure of the last 250
/// daily returns times √20.
/// </summary>
public sealed record UcitsExposure
{
    /// <summary>The largest VaR under the absolute limit.</summary>
    public const double AbsoluteLimit = 0.2;

    /// <summary>The largest multiple of the reference portfolio's VaR under the relative limit.</summary>
    public const double RelativeLimit = 2;

    /// <summary>The returns needed.</summary>
    public const int RowsNeeded = HistoryRules.DaysPerYear;

    private const int Horizon = 20;

    internal UcitsExposure(double valueAtRisk, double expectedShortfall)
    {
        ValueAtRisk = valueAtRisk;
        ExpectedShortfall = expectedShortfall;
    }

    /// <summary>The VaR at 1%.</summary>
    public double ValueAtRisk { get; }

    /// <summary>The ES at 1%, which no limit looks at.</summary>
    public double ExpectedShortfall { get; }

    /// <summary>Whether the VaR is at most 20% of net assets.</summary>
    public bool MeetsAbsoluteLimit => ValueAtRisk <= AbsoluteLimit;

    /// <summary>The exposure of a fund or a reference portfolio.</summary>
    /// <param name="returns">
    /// Daily returns as fractions, oldest first. Weekends that were carried forward, seen as zeros on the same one or
    /// two of every seven rows, are left out.
    /// </param>
    /// <param name="periodsPerYear">The rows in a year, which must show that they are daily.</param>
    /// <exception cref="InputException">The history is too short or not daily.</exception>
    public static UcitsExposure Of(Outcomes returns, int periodsPerYear) =>
        OfBusinessDays(BusinessDays.Of(returns), periodsPerYear);

    internal static UcitsExposure OfBusinessDays(BusinessDays days, int periodsPerYear)
    {
        Outcomes returns = days.Returns;
        HistoryRules.RequireDaily(returns, periodsPerYear, RowsNeeded, "The UCITS VaR");
        Outcomes year = returns.Before(returns.Count);
        return new(
            Math.Sqrt(Horizon) * HistoryRules.OnePercentValueAtRisk.Evaluate(year),
            Math.Sqrt(Horizon) * new ExpectedShortfall(0.01).Evaluate(year)
        );
    }

    /// <summary>The VaR as a multiple of the reference portfolio's; NaN unless that is positive.</summary>
    public double RatioTo(UcitsExposure reference)
    {
        ArgumentNullException.ThrowIfNull(reference);
        return reference.ValueAtRisk > 0 ? ValueAtRisk / reference.ValueAtRisk : double.NaN;
    }

    /// <summary>Whether the VaR is at most twice the reference portfolio's.</summary>
    public bool MeetsRelativeLimit(UcitsExposure reference)
    {
        ArgumentNullException.ThrowIfNull(reference);
        return ValueAtRisk <= RelativeLimit * reference.ValueAtRisk;
    }
}
