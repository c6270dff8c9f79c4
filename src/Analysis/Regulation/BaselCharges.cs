namespace PortfolioOpt.Analysis.Regulation;

/// <summary>
/// The textbook market risk charges of a position of constant weights, in the unit of its returns. Every figure is
/// for 10 days: the historical figure of 250 daily returns times √10.
/// </summary>
public sealed record BaselCharges
{
    /// <summary>The least multiplier, and the default.</summary>
    public const double LeastMultiplier = 3;

    /// <summary>The rows of a VaR, and of the stress window.</summary>
    public const int WindowRows = HistoryRules.DaysPerYear;

    /// <summary>The returns needed: a window for each of the last 60 days.</summary>
    public const int RowsNeeded = WindowRows + AveragedDays - 1;

    private const int AveragedDays = 60;
    private const int Horizon = 10;

    private BaselCharges() { }

    /// <summary>The latest VaR at 1%.</summary>
    public double ValueAtRisk { get; private init; }

    /// <summary>The mean of the last 60 values of that VaR.</summary>
    public double MeanValueAtRisk { get; private init; }

    /// <summary>
    /// The Basel II charge: the larger of <see cref="ValueAtRisk"/> and the multiplier times
    /// <see cref="MeanValueAtRisk"/>.
    /// </summary>
    public double Charge { get; private init; }

    /// <summary>The index of the first return of the stress window.</summary>
    public int StressStart { get; private init; }

    /// <summary>
    /// The VaR at 1% in the stress window. With constant weights it is the same on each of the 60 days.
    /// </summary>
    public double StressedValueAtRisk { get; private init; }

    /// <summary>
    /// The Basel 2.5 charge: <see cref="Charge"/> plus the same term for <see cref="StressedValueAtRisk"/>.
    /// </summary>
    public double StressedCharge { get; private init; }

    /// <summary>The latest ES at 2.5%.</summary>
    public double ExpectedShortfall { get; private init; }

    /// <summary>
    /// The index of the first return of the window of <see cref="StressedExpectedShortfall"/>: the one of highest ES,
    /// unless a stress window was given.
    /// </summary>
    public int ShortfallStressStart { get; private init; }

    /// <summary>The ES at 2.5% in the window that starts at <see cref="ShortfallStressStart"/>.</summary>
    public double StressedExpectedShortfall { get; private init; }

    /// <summary>The charges for the day after the last return.</summary>
    /// <param name="returns">
    /// Daily returns or profits, oldest first. Weekends that were carried forward, seen as zeros on the same one or two
    /// of every seven rows, are left out.
    /// </param>
    /// <param name="periodsPerYear">The rows in a year, which must show that they are daily.</param>
    /// <param name="multiplier">The supervisor's factor k, 3 or more.</param>
    /// <param name="stressStart">
    /// The index of the stress window's first return; by default that of the window of highest VaR, with ties going to
    /// the highest ES. For stressed ES the default is the window of highest ES.
    /// </param>
    /// <exception cref="InputException">
    /// The history is too short or not daily, or a setting is out of range.
    /// </exception>
    public static BaselCharges Of(
        Outcomes returns,
        int periodsPerYear,
        double multiplier = LeastMultiplier,
        int? stressStart = null
    ) => OfBusinessDays(BusinessDays.Of(returns), periodsPerYear, multiplier, stressStart);

    internal static BaselCharges OfBusinessDays(
        BusinessDays days,
        int periodsPerYear,
        double multiplier,
        int? stressRow
    )
    {
        Outcomes returns = days.Returns;
        int? stressStart = stressRow is int row ? days.IndexOf(row) : null;
        HistoryRules.RequireDaily(returns, periodsPerYear, RowsNeeded, "The Basel charge");
        if (!(multiplier >= LeastMultiplier && double.IsFinite(multiplier)))
        {
            throw new InputException(Invariant($"The multiplier is {multiplier}. Give {LeastMultiplier} or more."));
        }

        int count = returns.Count;
        if (stressStart is int given && (given < 0 || given > count - WindowRows))
        {
            int available = given < 0 ? 0 : Math.Max(count - given, 0);
            throw new InputException(
                Invariant($"The stress window needs {WindowRows} returns, ")
                    + Invariant($"and from its start there are {available}. ")
                    + "Start it earlier, within the history."
            );
        }

        // The figures of the window that ends before this index.
        double Var(int end) => Math.Sqrt(Horizon) * HistoryRules.OnePercentValueAtRisk.Evaluate(returns.Before(end));
        double Es(int end) => Math.Sqrt(Horizon) * new ExpectedShortfall(0.025).Evaluate(returns.Before(end));
        IEnumerable<int> ends = Enumerable.Range(WindowRows, count - WindowRows + 1);
        int stressEnd = (stressStart + WindowRows) ?? ends.MaxBy(end => (Var(end), Es(end)));
        int shortfallEnd = (stressStart + WindowRows) ?? ends.MaxBy(end => (Es(end), Var(end)));
        double latest = Var(count);
        double mean = Enumerable.Range(0, AveragedDays).Average(age => Var(count - age));
        double stressed = Var(stressEnd);
        double charge = Math.Max(latest, multiplier * mean);
        return new()
        {
            ValueAtRisk = latest,
            MeanValueAtRisk = mean,
            Charge = charge,
            StressStart = days.Rows[stressEnd - WindowRows],
            StressedValueAtRisk = stressed,
            StressedCharge = charge + Math.Max(stressed, multiplier * stressed),
            ExpectedShortfall = Es(count),
            ShortfallStressStart = days.Rows[shortfallEnd - WindowRows],
            StressedExpectedShortfall = Es(shortfallEnd),
        };
    }
}
