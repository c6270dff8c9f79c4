namespace PortfolioOpt.Optimizers;

/// <summary>
/// Which point of the efficient frontier to take. The default is the point of least risk. Figures are per period of the
/// data.
/// </summary>
public readonly record struct Goal
{
    private Goal(GoalKind kind, double parameter)
    {
        if (!double.IsFinite(parameter))
        {
            throw new ArgumentOutOfRangeException(nameof(parameter), parameter, "The value must be finite.");
        }

        Kind = kind;
        Parameter = parameter;
    }

    internal enum GoalKind
    {
        LeastRisk,
        MostReturn,
        BestRatio,
        Utility,
    }

    internal GoalKind Kind { get; }

    internal double Parameter { get; }

    /// <summary>The highest mean at a risk of at most <paramref name="maxRisk"/>.</summary>
    public static Goal MostReturn(double maxRisk) => new(GoalKind.MostReturn, maxRisk);

    /// <summary>The highest (mean - <paramref name="riskFree"/>) / risk.</summary>
    public static Goal BestRatio(double riskFree = 0) => new(GoalKind.BestRatio, riskFree);

    /// <summary>
    /// The highest mean - <paramref name="riskAversion"/> · risk. For volatility the risk is the deviation, not the
    /// variance.
    /// </summary>
    /// <exception cref="InputException">The aversion is negative.</exception>
    public static Goal Utility(double riskAversion) =>
        riskAversion < 0
            ? throw new InputException(Invariant($"The risk aversion is {riskAversion}. Give 0 or more."))
            : new(GoalKind.Utility, riskAversion);

    /// <summary>
    /// What the goal seeks, for a portfolio: its risk, its mean, its ratio, or its mean less the multiple of its risk.
    /// </summary>
    public double ValueOf(Portfolio portfolio)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        return Kind switch
        {
            GoalKind.LeastRisk => portfolio.Risk,
            GoalKind.MostReturn => portfolio.Mean,
            GoalKind.BestRatio => (portfolio.Mean - Parameter) / portfolio.Risk,
            _ => portfolio.Mean - (Parameter * portfolio.Risk),
        };
    }
}
