using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>Z = exp(σu), with u standard normal.</summary>
internal sealed class StandardLognormal(double sigma) : StandardVariable
{
    public override double Mean => Math.Exp(sigma * sigma / 2);

    public override double Variance => Math.Exp(sigma * sigma) * Logarithms.ExpM1(sigma * sigma);

    public override double Lowest => 0;

    public override double Reach => 700 / sigma;

    public override double Below(double z) => Normal.CDF(0, 1, CoordinateOf(z));

    public override double Above(double z) => Normal.CDF(0, 1, -CoordinateOf(z));

    public override double ValueAt(double u) => Math.Exp(sigma * u);

    public override double CoordinateOf(double z) => Math.Log(Math.Max(z, 0)) / sigma;

    public override double LogDensity(double u) => Normal.PDFLn(0, 1, u);

    public override double Draw(Random random) => LogNormal.Sample(random, 0, sigma);
}
