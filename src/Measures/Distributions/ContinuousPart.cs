namespace PortfolioOpt.Measures.Distributions;

/// <summary>
/// A continuous part of a distribution: X = Location + Scale Z, cut to the values from Low to High, with Weight
/// times the density of Z there. Expectations are over this part alone, and so are not divided by its mass.
/// </summary>
internal sealed record ContinuousPart(
    StandardVariable Variable,
    double Location,
    double Scale,
    double Weight = 1,
    double Low = double.NegativeInfinity,
    double High = double.PositiveInfinity
)
{
    public double Mass => Between(Low, High);

    public double Lowest => Math.Max(Low, Location + (Scale * Variable.Lowest));

    /// <summary>The size of the terms that the mean is a sum of, which sets the rounding in it.</summary>
    public double SizeOfMeanTerms => (Math.Abs(Location) * Mass) + Math.Abs(Moment(1, Location, High));

    /// <summary>The values at which the density starts, ends or changes fast.</summary>
    public IEnumerable<double> Landmarks =>
        Variable.Cuts.Append(-Variable.Reach).Append(Variable.Reach).Select(ValueAt);

    /// <summary>The probability of this part above one value and up to another.</summary>
    public double Between(double low, double high)
    {
        double from = Standardise(Math.Max(low, Low));
        double to = Standardise(Math.Min(high, High));
        if (from >= to)
        {
            return 0;
        }

        // The difference is taken in the nearer tail, where it keeps its digits.
        double before = Variable.Below(from);
        double mass = before < 0.5 ? Variable.Below(to) - before : Variable.Above(from) - Variable.Above(to);
        return Weight * mass;
    }

    /// <summary>E[(X - about)^order; X ≤ upTo], for the order 1 or 2.</summary>
    public double Moment(int order, double about, double upTo)
    {
        if (upTo <= Lowest)
        {
            return 0;
        }

        double moment = Variable.Moment(order, Standardise(about), Standardise(Low), Standardise(Math.Min(upTo, High)));
        return Weight * Math.Pow(Scale, order) * moment;
    }

    /// <summary>E f(X), for a smooth f.</summary>
    public double Expect(Func<double, double> f) =>
        Weight * Variable.Expect(u => f(ValueAt(u)), Standardise(Low), Standardise(High), []);

    /// <summary>
    /// E f(X, P), where P is the probability of this part up to X, and f is smooth between the breaks.
    /// </summary>
    public double Expect(Func<double, double, double> f, IEnumerable<double> breaks)
    {
        double cutOff = Variable.Below(Standardise(Low));
        double Integrand(double u) => f(ValueAt(u), Weight * (Variable.BelowAt(u) - cutOff));
        return Weight * Variable.Expect(Integrand, Standardise(Low), Standardise(High), breaks.Select(Standardise));
    }

    /// <summary>
    /// The size of the integrand of E f(X) where an endless tail is cut off: a sign of what is left out.
    /// </summary>
    public double IntegrandAtReach(Func<double, double> f)
    {
        double At(double u)
        {
            double density = Math.Exp(Variable.LogDensity(u));
            return density > 0 ? Weight * density * Math.Abs(f(ValueAt(u))) : 0;
        }

        double inLowerTail = double.IsFinite(Low) ? 0 : At(-Variable.Reach);
        double inUpperTail = double.IsFinite(High) ? 0 : At(Variable.Reach);
        return inLowerTail + inUpperTail;
    }

    /// <summary>log E exp(-θX).</summary>
    public double LogLaplace(double theta) =>
        Math.Log(Weight) - (theta * Location) + Variable.LogLaplace(theta * Scale, Standardise(Low), Standardise(High));

    /// <summary>The part of factor X + shift, for a factor above 0.</summary>
    public ContinuousPart Map(double factor, double shift) =>
        new(
            Variable,
            (factor * Location) + shift,
            factor * Scale,
            Weight,
            (factor * Low) + shift,
            (factor * High) + shift
        );

    /// <summary>The same density, cut to the values at or above a level.</summary>
    public ContinuousPart Above(double level) => this with { Low = Math.Max(Low, level) };

    /// <summary>The same density, cut to the values at or below a level.</summary>
    public ContinuousPart Below(double level) => this with { High = Math.Min(High, level) };

    /// <summary>The same values, with their probability multiplied.</summary>
    public ContinuousPart Weighted(double factor) => this with { Weight = Weight * factor };

    /// <summary>A random value of this part: Z is drawn until one falls within the cuts.</summary>
    public double Draw(Random random)
    {
        while (true)
        {
            double x = Location + (Scale * Variable.Draw(random));
            if (x >= Low && x <= High)
            {
                return x;
            }
        }
    }

    private double Standardise(double x) => (x - Location) / Scale;

    private double ValueAt(double u) => Math.Clamp(Location + (Scale * Variable.ValueAt(u)), Low, High);
}
