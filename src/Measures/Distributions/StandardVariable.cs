using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>
/// A continuous variable Z in standard form. It is integrated in a coordinate u on the real line in which its
/// density is smooth and falls fast on both sides, so that neither a heavy tail nor a pole at an end needs care.
/// </summary>
internal abstract class StandardVariable
{
    private const int PeakSearchSteps = 110;

    public abstract double Mean { get; }

    public abstract double Variance { get; }

    /// <summary>The least value of Z: 0, or negative infinity.</summary>
    public abstract double Lowest { get; }

    /// <summary>Whether E exp(-tZ) is infinite for every t above 0.</summary>
    public virtual bool HasHeavyLosses => false;

    /// <summary>The largest |u| that is integrated over.</summary>
    public abstract double Reach { get; }

    /// <summary>Where the density of u peaks, and about how wide the peak is.</summary>
    protected virtual (double Centre, double Width) Peak => (0, 1);

    /// <summary>Cuts in u that resolve the density.</summary>
    public IEnumerable<double> Cuts => Quadrature.Around(Peak.Centre, Peak.Width, 1024 * Peak.Width, 2);

    /// <summary>P(Z ≤ z), for any z, infinite ones too.</summary>
    public abstract double Below(double z);

    /// <summary>P(Z &gt; z), to full relative precision in the upper tail.</summary>
    public abstract double Above(double z);

    /// <summary>P(Z ≤ z) at the z of a coordinate, which tells apart values that round to one double.</summary>
    public virtual double BelowAt(double u) => Below(ValueAt(u));

    /// <summary>The z of a coordinate.</summary>
    public abstract double ValueAt(double u);

    /// <summary>The u of a value; infinite beyond an end of Z.</summary>
    public abstract double CoordinateOf(double z);

    /// <summary>The logarithm of the density of u.</summary>
    public abstract double LogDensity(double u);

    public abstract double Draw(Random random);

    /// <summary>E[(Z - about)^order; from &lt; Z ≤ to], for the order 1 or 2.</summary>
    public double Moment(int order, double about, double from, double to)
    {
        bool isWholeLine = double.IsNegativeInfinity(from) && double.IsPositiveInfinity(to);
        if (!isWholeLine)
        {
            return PartialMoment(order, about, from, to);
        }

        double offset = Mean - about;
        return order == 1 ? offset : Variance + (offset * offset);
    }

    /// <summary>E[f(u); from &lt; Z ≤ to], where f is smooth between the given values of Z.</summary>
    public double Expect(Func<double, double> f, double from, double to, IEnumerable<double> breaks)
    {
        // Where the density underflows, f may be infinite.
        double Integrand(double u)
        {
            double density = Math.Exp(LogDensity(u));
            return density > 0 ? density * f(u) : 0;
        }

        return Quadrature.Of(
            Integrand,
            CoordinateWithinReach(from),
            CoordinateWithinReach(to),
            Cuts.Concat(breaks.Select(CoordinateOf))
        );
    }

    /// <summary>
    /// log E[exp(-tZ); from &lt; Z ≤ to]. The integrand is taken relative to its peak, which can lie far out in the
    /// tail.
    /// </summary>
    public double LogLaplace(double t, double from, double to)
    {
        if (HasHeavyLosses && double.IsNegativeInfinity(from))
        {
            return double.PositiveInfinity;
        }

        double Exponent(double u) => LogDensity(u) - (t * ValueAt(u));
        double low = CoordinateWithinReach(from);
        double high = CoordinateWithinReach(to);
        double peak = ArgMax(Exponent, low, Math.Clamp(Peak.Centre, low, high));
        double top = Math.Max(Exponent(peak), Exponent(low));

        // Beside an exponent this large, the logarithm of the integral is lost in rounding.
        if (Math.Abs(top) * Probability.SumResolution > 1)
        {
            return top;
        }

        IEnumerable<double> Near(double u) =>
            Quadrature.Around(u, Probability.SumResolution * Peak.Width, 1024 * Peak.Width, 4);
        IEnumerable<double> nearCutOff = low > -Reach ? Near(low) : [];
        double[] cuts = [.. Cuts, .. Near(peak), .. nearCutOff];
        return top + Math.Log(Quadrature.Of(u => Math.Exp(Exponent(u) - top), low, high, cuts));
    }

    protected virtual double PartialMoment(int order, double about, double from, double to) =>
        Expect(u => Math.Pow(ValueAt(u) - about, order), from, to, []);

    // Ternary search in asinh u, because the range can span hundreds of orders of magnitude.
    private static double ArgMax(Func<double, double> f, double low, double high)
    {
        double left = Math.Asinh(low);
        double right = Math.Asinh(high);
        for (int step = 0; step < PeakSearchSteps; step++)
        {
            double third = (right - left) / 3;
            if (f(Math.Sinh(left + third)) < f(Math.Sinh(right - third)))
            {
                left += third;
            }
            else
            {
                right -= third;
            }
        }

        return Math.Clamp(Math.Sinh(left), low, high);
    }

    private double CoordinateWithinReach(double z) => Math.Clamp(CoordinateOf(z), -Reach, Reach);
}
