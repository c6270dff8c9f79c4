using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>Student's t with more than one degree of freedom: Z = sinh u.</summary>
internal sealed class StandardStudentT(double freedom) : StandardVariable
{
    private readonly double logPeak = StudentT.PDFLn(0, 1, freedom, 0);

    public override double Mean => 0;

    public override double Variance => freedom > 2 ? freedom / (freedom - 2) : double.PositiveInfinity;

    public override double Lowest => double.NegativeInfinity;

    public override bool HasHeavyLosses => true;

    public override double Reach => 340;

    // Math.NET's own distribution function has only eight digits near 0.
    public override double Below(double z) =>
        Math.Abs(z) < 1
            ? 0.5
                + Math.CopySign(SpecialFunctions.BetaRegularized(0.5, freedom / 2, z * z / (freedom + (z * z))) / 2, z)
            : StudentT.CDF(0, 1, freedom, z);

    public override double Above(double z) => Below(-z);

    public override double ValueAt(double u) => Math.Sinh(u);

    public override double CoordinateOf(double z) => Math.Asinh(z);

    public override double LogDensity(double u) => LogDensityOfValue(Math.Sinh(u)) + Math.Log(Math.Cosh(u));

    public override double Draw(Random random) => StudentT.Sample(random, 0, 1, freedom);

    // A whole tail is taken by formula, since a moment that barely exists converges too slowly for quadrature.
    protected override double PartialMoment(int order, double about, double from, double to) =>
        double.IsNegativeInfinity(from) ? LowerMoment(order, about, to)
        : double.IsPositiveInfinity(to) ? (order == 1 ? -1 : 1) * LowerMoment(order, -about, -from)
        : base.PartialMoment(order, about, from, to);

    private double LowerMoment(int order, double about, double to)
    {
        double mass = Below(to);
        double edge = (freedom + (to * to)) * Math.Exp(LogDensityOfValue(to));
        double first = -edge / (freedom - 1);
        return order == 1 ? first - (about * mass)
            : freedom <= 2 ? double.PositiveInfinity
            : (((freedom * mass) - (to * edge)) / (freedom - 2)) - (2 * about * first) + (about * about * mass);
    }

    private double LogDensityOfValue(double z) =>
        logPeak - ((freedom + 1) / 2 * SpecialFunctions.Log1p(z * z / freedom));
}
