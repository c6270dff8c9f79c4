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
    public override double Below(double z)
    {
        if (Math.Abs(z) < 1)
        {
            double withinZ = SpecialFunctions.BetaRegularized(0.5, freedom / 2, z * z / (freedom + (z * z)));
            return 0.5 + Math.CopySign(withinZ / 2, z);
        }

        return StudentT.CDF(0, 1, freedom, z);
    }

    public override double Above(double z) => Below(-z);

    public override double ValueAt(double u) => Math.Sinh(u);

    public override double CoordinateOf(double z) => Math.Asinh(z);

    public override double LogDensity(double u) => LogDensityOfValue(Math.Sinh(u)) + Math.Log(Math.Cosh(u));

    public override double Draw(Random random) => StudentT.Sample(random, 0, 1, freedom);

    // A whole tail is taken by formula, since a moment that barely exists converges too slowly for quadrature.
    protected override double PartialMoment(int order, double about, double from, double to)
    {
        if (double.IsNegativeInfinity(from))
        {
            return LowerMoment(order, about, to);
        }

        if (double.IsPositiveInfinity(to))
        {
            // The upper tail mirrors the lower one.
            double mirrored = LowerMoment(order, -about, -from);
            return order == 1 ? -mirrored : mirrored;
        }

        return base.PartialMoment(order, about, from, to);
    }

    // E[(Z - about)^order; Z ≤ to].
    private double LowerMoment(int order, double about, double to)
    {
        double mass = Below(to);
        double edge = (freedom + (to * to)) * Math.Exp(LogDensityOfValue(to));
        double first = -edge / (freedom - 1);
        if (order == 1)
        {
            return first - (about * mass);
        }

        if (freedom <= 2)
        {
            return double.PositiveInfinity;
        }

        double second = ((freedom * mass) - (to * edge)) / (freedom - 2);
        return second - (2 * about * first) + (about * about * mass);
    }

    private double LogDensityOfValue(double z) =>
        logPeak - ((freedom + 1) / 2 * SpecialFunctions.Log1p(z * z / freedom));
}
