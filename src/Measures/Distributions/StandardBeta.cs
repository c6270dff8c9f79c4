using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>The beta distribution on 0 to 1: Z = 1 / (1 + exp(-u)). With a = b = 1 it is uniform.</summary>
internal sealed class StandardBeta(double a, double b) : StandardVariable
{
    private readonly double logBeta = SpecialFunctions.BetaLn(a, b);

    public override double Mean => a / (a + b);

    public override double Variance => a * b / ((a + b) * (a + b) * (a + b + 1));

    public override double Lowest => 0;

    public override double Reach => 700;

    protected override (double Centre, double Width) Peak =>
        (Math.Log(a / b), Math.Min(Math.Sqrt((1 / a) + (1 / b)), 1));

    private bool IsUniform => a == 1 && b == 1;

    public override double Below(double z) =>
        IsUniform ? Math.Clamp(z, 0, 1) : SpecialFunctions.BetaRegularized(a, b, Math.Clamp(z, 0, 1));

    // 1 - z has lost the digits of a small z, which matter where the density has a pole at 0.
    public override double Above(double z) =>
        IsUniform || z < Mean ? 1 - Below(z) : SpecialFunctions.BetaRegularized(b, a, Math.Max(1 - z, 0));

    public override double BelowAt(double u) =>
        u > Math.Max(Peak.Centre, 0) ? 1 - SpecialFunctions.BetaRegularized(b, a, ValueAt(-u)) : base.BelowAt(u);

    public override double ValueAt(double u) => SpecialFunctions.Logistic(u);

    public override double CoordinateOf(double z) => SpecialFunctions.Logit(Math.Clamp(z, 0, 1));

    public override double LogDensity(double u) =>
        (u < 0 ? a * u : -b * u) - ((a + b) * SpecialFunctions.Log1p(Math.Exp(-Math.Abs(u)))) - logBeta;

    public override double Draw(Random random) => IsUniform ? random.NextDouble() : Beta.Sample(random, a, b);
}
