using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>
/// Tests weights against the constraints as the user wrote them. It reads the settings, and uses none of the rows that
/// engines were given.
/// </summary>
internal readonly struct Compliance(ResolvedProblem problem, AssetVector weights)
{
    private Constraints Limits => problem.Source.Constraints;

    public static double ValueOf(LinearRule rule, AssetVector weights) =>
        rule.Coefficients.Sum(term => term.Value * weights.Values[weights.Assets.Match(term.Key)]);

    /// <summary>The largest coefficient, against which a rule's tolerance is set.</summary>
    public static double SizeOf(LinearRule rule)
    {
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude(rule.Coefficients.Values));
        return largest > 0 ? largest : 1;
    }

    /// <summary>How far a measure may pass its limit.</summary>
    public static double Allowance(ResolvedProblem problem, RiskLimit limit) =>
        Tolerance.Constraint * Math.Max(problem.ReturnScale, Math.Abs(limit.Max));

    public static bool MeetsBudget(Budget budget, ReadOnlySpan<double> weights)
    {
        double sum = TensorPrimitives.Sum(weights);
        double slack = SlackAt(TensorPrimitives.SumOfMagnitudes(weights));
        return sum >= budget.Total - slack && sum <= budget.Total + slack;
    }

    /// <summary>The name of any limit that the weights break, or null. Every answer passes this last.</summary>
    public string? Broken(ReturnTarget? target) => BrokenLinear(target) ?? BrokenHoldings() ?? BrokenRiskLimit();

    /// <summary>The same for the budget, bounds, target, leverage, turnover and rules alone.</summary>
    public string? BrokenLinear(ReturnTarget? target)
    {
        ReadOnlySpan<double> w = weights.Values;
        double leverage = TensorPrimitives.SumOfMagnitudes(w);
        double slack = SlackAt(leverage);
        bool Outside(double value, double min, double max, double unit = 1) =>
            !(value >= min - (slack * unit) && value <= max + (slack * unit));

        if (!MeetsBudget(Limits.Budget, w))
        {
            return "the budget";
        }

        if (!MeetsBounds(slack))
        {
            return "the limits on each weight";
        }

        if (target is { } t && Outside(problem.Source.MeanOf(weights), t.Mean, t.Ceiling, problem.MeanScale))
        {
            return "the return target";
        }

        if (Outside(leverage, 0, Limits.MaxLeverage))
        {
            return "the limit on leverage";
        }

        if (Outside(problem.Source.TurnoverOf(weights) ?? 0, 0, Limits.MaxTurnover))
        {
            return "the limit on turnover";
        }

        foreach (LinearRule rule in Limits.Rules)
        {
            if (Outside(ValueOf(rule, weights), rule.Min, rule.Max, SizeOf(rule)))
            {
                return rule.Name;
            }
        }

        return null;
    }

    // Rounding grows with the size of the positions, but far more slowly than the tolerance would.
    private static double SlackAt(double leverage) => Math.Max(Tolerance.Constraint, Tolerance.Snap * leverage);

    private bool MeetsBounds(double slack)
    {
        Constraints limits = Limits;
        for (int j = 0; j < weights.Count; j++)
        {
            string asset = weights.Assets[j];
            double? frozen = limits.IsFrozen(asset) ? limits.Frozen![asset] : null;
            double weight = weights.Values[j];
            if (weight < (frozen ?? limits.MinWeight) - slack || weight > (frozen ?? limits.MaxWeight) + slack)
            {
                return false;
            }
        }

        return true;
    }

    private string? BrokenHoldings()
    {
        if (!Limits.LimitHoldings)
        {
            return null;
        }

        int held = 0;
        bool isAnyTooSmall = false;
        foreach ((string asset, double weight) in weights)
        {
            if (weight != 0)
            {
                held++;
                isAnyTooSmall |= Math.Abs(weight) < Limits.MinHoldingOf(asset) - Tolerance.Constraint;
            }
        }

        return held > Limits.MaxAssets || isAnyTooSmall ? "the limits on holdings" : null;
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
}
