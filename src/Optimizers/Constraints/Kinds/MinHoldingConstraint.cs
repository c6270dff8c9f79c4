using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>The least size of a weight that is not 0. It has no row: the search over holdings sees to it.</summary>
internal sealed record MinHoldingConstraint(double Min) : PortfolioConstraint
{
    public override string Name => Invariant($"min-holding {Min}");

    public override bool IsSet => Min > 0;

    public override string? Fault => Min >= 0 && double.IsFinite(Min) ? null : "The least holding must be 0 or more.";

    public override ConstraintScope Scope => ConstraintScope.EachWeight;

    public override Constraints AddTo(Constraints others) => others with { MinHolding = Min };

    public override BindingLimit? BindingAt(PricedAnswer answer) =>
        answer.BindingOnEach(
            Name,
            weight => weight != 0 && Math.Abs(weight) <= Min + PricedAnswer.Tight,
            isUpper: weight => weight < 0
        );
}
