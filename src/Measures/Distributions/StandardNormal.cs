using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>The standard normal: Z = u.</summary>
internal sealed class StandardNormal : StandardVariable
{
    public override double Mean => 0;

    public override double Variance => 1;

    public override double Lowest => double.NegativeInfinity;

    public override double Reach => 1e150;

    public override double Below(double z) => Normal.CDF(0, 1, z);

    public override double Above(double z) => Below(-z);

    public override double ValueAt(double u) => u;

    public override double CoordinateOf(double z) => z;

    public override double LogDensity(double u) => Normal.PDFLn(0, 1, u);

    public override double Draw(Random random) => Normal.Sample(random, 0, 1);
}
