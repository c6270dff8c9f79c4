using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>A cap on the sum of absolute weights.</summary>
internal sealed record LeverageConstraint(double Max, int AssetCount) : PortfolioConstraint
{
    public const string Negative = "The largest leverage and turnover must be 0 or more.";

    public override string Name => Invariant($"max-leverage {Max}");

    public override bool IsSet => double.IsFinite(Max);

    public override string? Fault => Max >= 0 ? null : Negative;

    public override double[] Kinks => new double[AssetCount];

    public override Row? RowOnPieces(Segments segments) => segments.DistanceRow(Kinks, Max) with { Owner = this };

    public override Constraints AddTo(Constraints others) => others with { MaxLeverage = Max };

    public override BindingLimit? BindingAt(PricedAnswer answer) =>
        TensorPrimitives.SumOfMagnitudes(answer.Weights.Values) >= Max - PricedAnswer.Tight
            ? answer.BindingRows(this)
            : null;
}
