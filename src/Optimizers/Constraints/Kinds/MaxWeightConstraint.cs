using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>A cap on every weight.</summary>
internal sealed record MaxWeightConstraint(double Max, int AssetCount) : PortfolioConstraint
{
    public override string Name => Invariant($"max-weight {Max} on each of {AssetCount} assets");

    public override bool IsSet => double.IsFinite(Max);

    public override string? Fault => Max > double.NegativeInfinity ? null : MinWeightConstraint.NotANumber;

    public override ConstraintScope Scope => ConstraintScope.EachWeight;

    public override void Restrict(RegionBuilder region) => region.BoundAll(max: Max);

    public override Constraints AddTo(Constraints others) => others with { MaxWeight = Max };

    public override BindingLimit? BindingAt(PricedAnswer answer) =>
        answer.BindingOnEach(
            Invariant($"max-weight {Max}"),
            weight => weight >= Max - PricedAnswer.Tight,
            isUpper: _ => true
        );
}
