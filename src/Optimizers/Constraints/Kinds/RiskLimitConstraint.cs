using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>A cap on a convex measure. Its rows are tangent planes, which are added as answers pass the cap.</summary>
internal sealed record RiskLimitConstraint(RiskLimit Limit) : PortfolioConstraint
{
    public override string Name => Limit.ToString();

    public override string? Fault => double.IsFinite(Limit.Max) ? null : "A risk limit must be a finite number.";

    public override Constraints AddTo(Constraints others) => others with { RiskLimits = [.. others.RiskLimits, Limit] };

    public override BindingLimit? BindingAt(PricedAnswer answer)
    {
        double risk = answer.Problem.Source.RiskOf(Limit.Measure, answer.Weights);
        double tight = PricedAnswer.TightTolerances * Compliance.Allowance(answer.Problem, Limit);
        return risk >= Limit.Max - tight ? answer.BindingRows(this) : null;
    }
}
