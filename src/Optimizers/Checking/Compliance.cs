using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>Tests weights against the constraints as the user wrote them, not as engines were given them.</summary>
internal readonly struct Compliance(ResolvedProblem problem, AssetVector weights)
{
    private Constraints Limits => problem.Source.Constraints;

    private double Leverage => TensorPrimitives.SumOfMagnitudes(weights.Values);

    // Rounding grows with the size of the positions, but far more slowly than the tolerance would.
    private double Slack => Math.Max(Tolerance.Constraint, Tolerance.Snap * Leverage);

    public static double ValueOf(LinearRule rule, AssetVector weights) =>
        rule.Coefficients.Sum(term => term.Value * weights[term.Key]);

    /// <summary>The largest coefficient, against which a rule's tolerance is set.</summary>
    public static double SizeOf(LinearRule rule) =>
        Math.Abs(TensorPrimitives.MaxMagnitude(rule.Coefficients.Values)) is > 0 and var size ? size : 1;

    /// <summary>The name of any limit that the weights break, or null. Every answer passes this last.</summary>
    public string? Broken(ReturnTarget? target) => BrokenLinear(target) ?? BrokenHoldings() ?? BrokenRiskLimit();

    /// <summary>The same for the budget, bounds, target, leverage, turnover and rules alone.</summary>
    public string? BrokenLinear(ReturnTarget? target)
    {
        double slack = Slack;
        bool Outside(double value, double min, double max, double unit = 1) =>
            !(value >= min - (slack * unit) && value <= max + (slack * unit));

        string? broken =
            Outside(TensorPrimitives.Sum(weights.Values), 1, 1) ? "the budget"
            : TensorPrimitives.Min(weights.Values) < Limits.MinWeight - slack
            || TensorPrimitives.Max(weights.Values) > Limits.MaxWeight + slack
                ? "the limits on each weight"
            : target is { } t
            && Outside(
                problem.Source.MeanOf(weights),
                t.Mean,
                t.IsExact ? t.Mean : double.PositiveInfinity,
                problem.MeanScale
            )
                ? "the return target"
            : Outside(Leverage, 0, Limits.MaxLeverage) ? "the limit on leverage"
            : Outside(problem.Source.TurnoverOf(weights) ?? 0, 0, Limits.MaxTurnover) ? "the limit on turnover"
            : null;
        foreach (LinearRule rule in Limits.Rules)
        {
            broken ??= Outside(ValueOf(rule, weights), rule.Min, rule.Max, SizeOf(rule)) ? rule.Name : null;
        }

        return broken;
    }

    private string? BrokenHoldings()
    {
        int held = 0;
        foreach (double weight in weights.Values)
        {
            if (
                weight != 0
                && (++held > Limits.MaxAssets || Math.Abs(weight) < Limits.MinHolding - Tolerance.Constraint)
            )
            {
                return "the limits on holdings";
            }
        }

        return null;
    }

    private string? BrokenRiskLimit()
    {
        foreach (RiskLimit limit in Limits.RiskLimits)
        {
            if (!(problem.Source.RiskOf(limit.Measure, weights) <= limit.Max + Allowance(problem, limit)))
            {
                return limit.ToString();
            }
        }

        return null;
    }

    /// <summary>How far a measure may pass its limit.</summary>
    public static double Allowance(ResolvedProblem problem, RiskLimit limit) =>
        Tolerance.Constraint * Math.Max(problem.ReturnScale, Math.Abs(limit.Max));
}
