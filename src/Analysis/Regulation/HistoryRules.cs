namespace PortfolioOpt.Analysis.Regulation;

/// <summary>What the rules ask of a history.</summary>
internal static class HistoryRules
{
    /// <summary>The trading days that the rules count as a year.</summary>
    public const int DaysPerYear = 250;

    public const int WeeksPerYear = 52;

    // The days that the calendars of many exchanges share can be this few.
    private const int FewestDaysPerYear = 150;
    private const int MostDaysPerYear = 366;

    public static ValueAtRisk OnePercentValueAtRisk { get; } = new(0.01);

    /// <exception cref="InputException">The figure cannot be computed from these returns.</exception>
    public static void RequireDaily(Outcomes returns, int periodsPerYear, int rows, string figure)
    {
        string? advice = periodsPerYear is >= FewestDaysPerYear and <= MostDaysPerYear ? null : "Give daily data.";
        Require(returns, periodsPerYear, rows, Invariant($"{figure} needs {rows} daily returns"), advice);
    }

    /// <exception cref="InputException">The figure cannot be computed from these returns.</exception>
    public static void RequireWeekly(Outcomes returns, int periodsPerYear, int rows, string figure)
    {
        string? advice = periodsPerYear switch
        {
            WeeksPerYear => null,
            > WeeksPerYear => "Resample them with --frequency weekly.",
            _ => "Give weekly data.",
        };
        Require(returns, periodsPerYear, rows, Invariant($"{figure} needs {rows} weekly returns"), advice);
    }

    /// <summary>The <paramref name="rows"/> returns before the index <paramref name="end"/>.</summary>
    public static Outcomes Before(this Outcomes returns, int end, int rows = DaysPerYear) =>
        new(returns.Values[(end - rows)..end]);

    // The advice is null where the frequency is right.
    private static void Require(Outcomes returns, int periodsPerYear, int rows, string need, string? frequencyAdvice)
    {
        ArgumentNullException.ThrowIfNull(returns);
        if (!returns.IsSample)
        {
            throw new InputException($"{need}, and these are scenarios with probabilities. Give a history.");
        }

        if (frequencyAdvice is not null)
        {
            throw new InputException(
                Invariant($"{need}, and these data have {periodsPerYear} rows a year. {frequencyAdvice}")
            );
        }

        if (returns.Count < rows)
        {
            throw new InputException(Invariant($"{need}, and there are {returns.Count}. Give a longer history."));
        }
    }
}
