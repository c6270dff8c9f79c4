using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>A goal as the user stated it.</summary>
/// <param name="Goal">The goal.</param>
/// <param name="Key">Its flag without the dashes.</param>
/// <param name="Parameter">The largest risk, the risk-free rate or the aversion.</param>
/// <param name="Heading">The goal in words.</param>
internal sealed record StatedGoal(Goal Goal, string Key, double Parameter, string Heading)
{
    private const int RatioDecimals = 4;

    /// <summary>Makes the column of the goal's values; null where the mean is the value.</summary>
    public Func<IEnumerable<double>, Column>? ValueColumn { get; private init; }

    public static StatedGoal MostReturn(double maxRisk, Units units)
    {
        string heading = $"Highest mean with a risk of at most {units.Format(maxRisk)}";
        return new StatedGoal(Goal.MostReturn(maxRisk), "max-risk", maxRisk, heading);
    }

    public static StatedGoal Utility(double aversion, Units units)
    {
        string heading = Invariant($"Highest utility: mean - {aversion} * risk");
        return new StatedGoal(Goal.Utility(aversion), "risk-aversion", aversion, heading)
        {
            ValueColumn = values => units.Column("Utility", values),
        };
    }

    public static StatedGoal BestRatio(double riskFree, Units units)
    {
        string heading = $"Highest ratio: (mean - {units.Format(riskFree)}) / risk";
        return new StatedGoal(Goal.BestRatio(riskFree), "max-ratio", riskFree, heading)
        {
            ValueColumn = values => Column.Figures("Ratio", values.Select(value => Units.Fixed(value, RatioDecimals))),
        };
    }

    /// <summary>What is sought, in words: the goal if there is one, or else the least risk at any target.</summary>
    public static string Describe(StatedGoal? goal, ReturnTarget? target, Units units)
    {
        if (goal is not null)
        {
            return goal.Heading;
        }

        return target is { } least ? $"Least risk with a mean of at least {units.Format(least.Mean)}" : "Least risk";
    }
}
