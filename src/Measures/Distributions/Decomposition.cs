using MathNet.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>
/// A distribution split into atoms, which are single values with a probability, and continuous parts. Their masses sum
/// to 1. Each expectation that a measure needs is a sum over both.
/// </summary>
internal sealed class Decomposition
{
    // Below this product of θ and the entropic risk's excess over minus the mean, that excess is computed by itself.
    private const double SmallEntropicExcess = 0.01;

    public Decomposition(IEnumerable<(double Value, double Mass)> atoms, IEnumerable<ContinuousPart> continuousParts)
    {
        Atoms =
        [
            .. atoms
                .Where(atom => atom.Mass > 0)
                .GroupBy(atom => atom.Value, (value, same) => (value, same.Sum(atom => atom.Mass))),
        ];
        ContinuousParts = [.. continuousParts.Where(part => part.Mass > 0)];
        Mean =
            Atoms.Sum(atom => atom.Mass * atom.Value)
            + ContinuousParts.Sum(part => part.Moment(1, 0, double.PositiveInfinity));
    }

    public (double Value, double Mass)[] Atoms { get; }

    public ContinuousPart[] ContinuousParts { get; }

    public double Mean { get; }

    /// <summary>Whether the mean is above 0 by more than its rounding.</summary>
    public bool HasPositiveMean => Mean > Probability.SumResolution * SizeOfMeanTerms;

    public double Variance => Moment(2, Mean, double.PositiveInfinity);

    public double Lowest => Atoms.Select(atom => atom.Value).Concat(ContinuousParts.Select(part => part.Lowest)).Min();

    /// <summary>Whether E exp(-θX) is infinite for every θ above 0.</summary>
    public bool HasHeavyLosses =>
        ContinuousParts.Any(part => part.Variable.HasHeavyLosses && double.IsNegativeInfinity(part.Low));

    private double SizeOfMeanTerms =>
        Atoms.Sum(atom => atom.Mass * Math.Abs(atom.Value)) + ContinuousParts.Sum(part => part.SizeOfMeanTerms);

    public bool HasAtomAt(double value) => Array.Exists(Atoms, atom => atom.Value == value);

    /// <summary>P(X ≤ level).</summary>
    public double AtMost(double level)
    {
        double continuous = ContinuousParts.Sum(part => part.Between(double.NegativeInfinity, level));
        return Math.Min(AtomsAtMost(level) + continuous, 1);
    }

    /// <summary>E max(level - X, 0).</summary>
    public double Shortfall(double level) => 0 - Moment(1, level, level);

    /// <summary>E max(level - X, 0)².</summary>
    public double SquaredShortfall(double level) => Moment(2, level, level);

    /// <summary>E f(X), for a smooth f.</summary>
    public double Expect(Func<double, double> f) =>
        Atoms.Sum(atom => atom.Mass * f(atom.Value)) + ContinuousParts.Sum(part => part.Expect(f));

    /// <summary>The least x at which P(X ≤ x) exceeds the probability (upper) or reaches it (lower).</summary>
    public double Quantile(double probability, QuantileConvention convention)
    {
        bool Passes(double x)
        {
            double excess = Excess(x, probability);
            return convention == QuantileConvention.Upper ? excess > 0 : excess >= 0;
        }

        return Roots.First(Passes, double.MinValue, double.MaxValue);
    }

    /// <summary>log E exp(-θX) / θ.</summary>
    public double EntropicRisk(double theta)
    {
        double[] logTerms =
        [
            .. Atoms.Select(atom => Math.Log(atom.Mass) - (theta * atom.Value)),
            .. ContinuousParts.Select(part => part.LogLaplace(theta)),
        ];
        double risk = Logarithms.OfSum(logTerms) / theta;

        // Close to minus the mean, the logarithm has cancelled the digits that tell the two apart.
        if (theta * (risk + Mean) < SmallEntropicExcess && double.IsFinite(Variance))
        {
            double beyondLinear = Expect(x => ExponentialMoment.BeyondLinear(theta * (Mean - x)));
            return (SpecialFunctions.Log1p(beyondLinear) / theta) - Mean;
        }

        return risk;
    }

    private double AtomsAtMost(double level) => Atoms.Sum(atom => atom.Value <= level ? atom.Mass : 0);

    private double Moment(int order, double about, double upTo) =>
        Atoms.Sum(atom => atom.Value <= upTo ? atom.Mass * Math.Pow(atom.Value - about, order) : 0)
        + ContinuousParts.Sum(part => part.Moment(order, about, upTo));

    // P(X ≤ x) - probability. A part that lies mostly below x counts as its whole mass less its upper tail. Masses and
    // tails are summed apart: where the masses add up to the probability but for rounding, the tails alone decide.
    private double Excess(double x, double probability)
    {
        double whole = AtomsAtMost(x) - probability;
        double tails = 0;
        foreach (ContinuousPart part in ContinuousParts)
        {
            double below = part.Between(double.NegativeInfinity, x);
            double above = part.Between(x, double.PositiveInfinity);
            if (below > above)
            {
                whole += part.Mass;
                tails -= above;
            }
            else
            {
                tails += below;
            }
        }

        return Math.Abs(whole) <= Probability.Rounding * Math.Min(probability, 1 - probability) ? tails : whole + tails;
    }
}
