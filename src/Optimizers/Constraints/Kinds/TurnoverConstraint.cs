using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>A cap on the sum of absolute changes from the current holdings.</summary>
/// <param name="Max">The cap.</param>
/// <param name="Current">The weights held now.</param>
/// <param name="Forced">The part of the cap that sales outside the problem's assets use up.</param>
internal sealed record TurnoverConstraint(double Max, AssetVector? Current, double Forced) : PortfolioConstraint
{
    public const string NoHoldings = "Turnover and costs count from the current holdings. Give those too.";

    public override string Name => Invariant($"max-turnover {Max}");

    public override bool IsSet => double.IsFinite(Max);

    public override string? Fault
    {
        get
        {
            if (!(Max >= 0))
            {
                return LeverageConstraint.Negative;
            }

            return IsSet && Current is null ? NoHoldings : null;
        }
    }

    public override double[] Kinks => Current!.Values.ToArray();

    public override Row? RowOnPieces(Segments segments) =>
        segments.DistanceRow(Kinks, Max - Forced) with
        {
            Owner = this,
        };

    public override Constraints AddTo(Constraints others) => others with { MaxTurnover = Max };

    public override BindingLimit? BindingAt(PricedAnswer answer) =>
        answer.Problem.Source.TurnoverOf(answer.Weights) >= Max - PricedAnswer.Tight ? answer.BindingRows(this) : null;
}
