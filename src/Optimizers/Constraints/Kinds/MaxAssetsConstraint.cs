using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>A cap on the number of holdings. It has no row: the search over holdings sees to it.</summary>
internal sealed record MaxAssetsConstraint(int? Max) : PortfolioConstraint
{
    public override string Name => Invariant($"max-assets {Max}");

    public override bool IsSet => Max is not null;

    public override string? Fault => Max < 1 ? "The largest number of holdings must be 1 or more." : null;

    public override Constraints AddTo(Constraints others) => others with { MaxAssets = Max };

    public override BindingLimit? BindingAt(PricedAnswer answer) =>
        answer.Weights.Count(weight => weight.Value != 0) == Max ? new BindingLimit(Name, cost: null) : null;
}
