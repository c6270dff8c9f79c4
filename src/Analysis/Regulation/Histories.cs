namespace PortfolioOpt.Analysis.Regulation;

/// <summary>What the rules ask of a history.</summary>
internal static class Histories
{
    /// <summary>The trading days that the rules count as a year.</summary>
    public const int Year = 250;

    public const int WeeksPerYear = 52;

    private const int MostDaysPerYear = 366;

    public static ValueAtRisk OnePercent { get; } = new(0.01);

    public static void RequireDaily(Outcomes returns, int periodsPerYear, int rows, string figure) =>
        Require(
            returns,
            periodsPerYear,
            rows,
            figure,
            "daily",
            periodsPerYear is >= Year and <= MostDaysPerYear ? null : "Give daily data."
        );

    public static void RequireWeekly(Outcomes returns, int periodsPerYear, int rows, string figure) =>
        Require(
            returns,
            periodsPerYear,
            rows,
            figure,
            "weekly",
            periodsPerYear == WeeksPerYear ? null
                : periodsPerYear > WeeksPerYear ? "Resample them with --frequency weekly."
                : "Give weekly data."
        );

    /// <summary>The <paramref name="rows"/> returns before the index <paramref name="end"/>.</summary>
    public static Outcomes Before(this Outcomes returns, int end, int rows = Year) =>
        new(returns.Values[(end - rows)..end]);

    private static void Require(
        Outcomes returns,
        int periodsPerYear,
        int rows,
        string figure,
        string frequency,
        string? frequencyCure
    )
    {
        ArgumentNullException.ThrowIfNull(returns);
        string? fault =
            !returns.IsSample ? "these are scenarios with probabilities. Give a history."
            : frequencyCure is not null ? Invariant($"these data have {periodsPerYear} rows a year. {frequencyCure}")
            : returns.Count < rows ? Invariant($"there are {returns.Count}. Give a longer history.")
            : null;
        if (fault is not null)
        {
            throw new InputException(Invariant($"{figure} needs {rows} {frequency} returns, and {fault}"));
        }
    }
}
