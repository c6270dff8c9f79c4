namespace PortfolioOpt.Analysis.Regulation;

/// <summary>The UCITS risk class, which looks at volatility alone, beside the tail that it does not see.</summary>
public sealed record RiskClass
{
    /// <summary>The weekly returns needed: five years.</summary>
    public const int RowsNeeded = 5 * HistoryRules.WeeksPerYear;

    /// <summary>
    /// The multiple of <see cref="NormalExpectedShortfall"/> above which the class hides a tail. This is no part of the
    /// rules.
    /// </summary>
    public const double HeavyTail = 1.5;

    // Where classes 2 to 7 start.
    private static readonly double[] Starts = [0.005, 0.02, 0.05, 0.10, 0.15, 0.25];
    private static readonly ExpectedShortfall Tail = new(0.01);
    private static readonly double StandardTail = Tail.Evaluate(Distribution.Normal(0, 1));

    internal RiskClass(double annualVolatility, double expectedShortfall, double normalExpectedShortfall)
    {
        AnnualVolatility = annualVolatility;
        ExpectedShortfall = expectedShortfall;
        NormalExpectedShortfall = normalExpectedShortfall;
    }

    /// <summary>The volatility over a year, as a fraction.</summary>
    public double AnnualVolatility { get; }

    /// <summary>The ES at 1% over one period of the data, not scaled.</summary>
    public double ExpectedShortfall { get; }

    /// <summary>What that ES would be for normal returns of the same deviation and a mean of 0.</summary>
    public double NormalExpectedShortfall { get; }

    /// <summary>The class, from 1 to 7.</summary>
    public int Class => 1 + Starts.Count(start => AnnualVolatility >= start);

    /// <summary>Whether the tail is much heavier than the volatility suggests.</summary>
    public bool HidesTail => ExpectedShortfall > HeavyTail * NormalExpectedShortfall;

    /// <summary>The class from the deviation of the last 260 weekly returns times √52.</summary>
    /// <param name="returns">Weekly returns as fractions, oldest first.</param>
    /// <param name="periodsPerYear">The rows in a year, which must be 52.</param>
    /// <exception cref="InputException">The history is too short or not weekly.</exception>
    public static RiskClass Of(Outcomes returns, int periodsPerYear)
    {
        HistoryRules.RequireWeekly(returns, periodsPerYear, RowsNeeded, "The UCITS risk class");
        Outcomes weeks = returns.Before(returns.Count, RowsNeeded);
        double deviation = new Volatility().Evaluate(weeks);
        return new(Math.Sqrt(HistoryRules.WeeksPerYear) * deviation, Tail.Evaluate(weeks), StandardTail * deviation);
    }

    /// <summary>The class of a stated distribution of the return over one year.</summary>
    public static RiskClass OfAnnual(Distribution annualReturn)
    {
        double deviation = new Volatility().Evaluate(annualReturn);
        return new(deviation, Tail.Evaluate(annualReturn), StandardTail * deviation);
    }
}
