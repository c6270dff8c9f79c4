using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>A floor under every weight.</summary>
internal sealed record MinWeightConstraint(double Min, int AssetCount) : PortfolioConstraint
{
    public const string NotANumber = "The least and largest weight must be numbers, or infinite on their own side.";

    public override string Name => Invariant($"min-weight {Min} on each of {AssetCount} assets");

    public override bool IsSet => double.IsFinite(Min);

    public override string? Fault => Min < double.PositiveInfinity ? null : NotANumber;

    public override ConstraintScope Scope => ConstraintScope.EachWeight;

    public override void Restrict(RegionBuilder region) => region.BoundAll(min: Min);

    public override Constraints AddTo(Constraints others) => others with { MinWeight = Min };

    public override BindingLimit? BindingAt(PricedAnswer answer)
    {
        // Under limits on holdings, an asset that is not held stays out whatever its bound is.
        bool countsZeros = !answer.Problem.Source.Constraints.LimitHoldings;
        return answer.BindingOnEach(
            Invariant($"min-weight {Min}"),
            weight => (weight != 0 || countsZeros) && weight <= Min + PricedAnswer.Tight,
            isUpper: _ => false
        );
    }
}
