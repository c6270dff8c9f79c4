using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>
/// Bonds that default independently of each other: the plainest test of whether a measure rewards diversification.
/// Each returns its coupon, or on default its recovery less 1. Immutable.
/// </summary>
public sealed class IndependentBonds
{
    private const int MostBondsAsScenarios = 20;

    // Probabilities below this share of the largest are left out: their products would underflow.
    private const double Negligible = 1e-300;

    /// <summary>Describes the bonds.</summary>
    /// <param name="defaultProbability">The chance that a bond defaults, above 0 and below 1.</param>
    /// <param name="coupon">The return of a bond that does not default; 0 or more.</param>
    /// <param name="recovery">The share of the principal that a default leaves, from 0 to 1.</param>
    /// <exception cref="InputException">A figure is out of range.</exception>
    public IndependentBonds(double defaultProbability = 0.007, double coupon = 0.05, double recovery = 0)
    {
        if (defaultProbability is not (> Negligible and < 1))
        {
            throw new InputException(
                Invariant($"--default-probability {defaultProbability} is out of range: ")
                    + "it is above 0 and below 1. Write it like 0.007 or 0.7%."
            );
        }

        if (coupon is not (>= 0 and < double.PositiveInfinity))
        {
            throw new InputException(
                Invariant($"--coupon {coupon} is out of range: it is 0 or more. Write it like 0.05 or 5%.")
            );
        }

        if (recovery is not (>= 0 and <= 1))
        {
            throw new InputException(
                Invariant($"--recovery {recovery} is out of range: it is from 0 to 1. Write it like 0.4 or 40%.")
            );
        }

        DefaultProbability = defaultProbability;
        Coupon = coupon;
        Recovery = recovery;
        if (Spread == 0)
        {
            throw new InputException(
                "With --coupon 0 and --recovery 1 a default changes nothing. Raise the coupon or lower the recovery."
            );
        }
    }

    /// <summary>The chance that a bond defaults.</summary>
    public double DefaultProbability { get; }

    /// <summary>The return of a bond that does not default.</summary>
    public double Coupon { get; }

    /// <summary>The share of the principal that a default leaves.</summary>
    public double Recovery { get; }

    /// <summary>
    /// The most threads that a <see cref="BondCurve"/> uses; every processor by default. No result depends on it.
    /// </summary>
    public int Threads
    {
        get;
        init => field = Jobs.RequireThreads(value);
    } = Environment.ProcessorCount;

    /// <summary>The distance between a bond's two returns.</summary>
    internal double Spread => Coupon + 1 - Recovery;

    /// <summary>Whether a measure applies to one period's outcomes, as drawdowns do not.</summary>
    internal static bool Suits(RiskMeasure measure) => measure is not (ConditionalDrawdown or MaximumDrawdown);

    /// <summary>
    /// The risk of equal weights in some bonds under each measure, from the binomial distribution, without sampling.
    /// </summary>
    /// <remarks>
    /// Outcomes less likely than 1e-300 cannot be held in a double. The built-in measures that they affect allow for
    /// them exactly; a measure of your own does not see them.
    /// </remarks>
    /// <exception cref="InputException">A measure needs a path through time.</exception>
    public IReadOnlyList<double> RisksOf(IReadOnlyList<RiskMeasure> measures, int bonds)
    {
        ArgumentNullException.ThrowIfNull(measures);
        ArgumentOutOfRangeException.ThrowIfLessThan(bonds, 1);
        (int fewest, double[] probabilities) = Binomial(bonds);
        double[] returns = new double[probabilities.Length];
        for (int k = 0; k < returns.Length; k++)
        {
            returns[k] = ReturnOf(fewest + k, bonds);
        }

        var outcomes = new Outcomes(returns, probabilities);
        var oneBond = new Outcomes([Coupon, Recovery - 1], [1 - DefaultProbability, DefaultProbability]);
        Outcomes WithTotalDefault() => new([.. returns, Recovery - 1], [.. probabilities, double.Epsilon]);
        double RiskOf(RiskMeasure measure) =>
            measure switch
            {
                _ when !Suits(measure) => throw new InputException(
                    $"{measure.Title} needs a path through time, and the bonds have one period. Leave it out."
                ),

                // These depend on the default of every bond, however unlikely it is.
                FosterHart or WorstCase => measure.Evaluate(WithTotalDefault()),

                // For a mean of N independent returns, E exp(-θX) is one return's at θ / N, to the power N.
                AumannSerrano => measure.Evaluate(oneBond) / bonds,
                Entropic entropic => new Entropic(entropic.Theta / bonds).Evaluate(oneBond),
                _ => measure.Evaluate(outcomes),
            };
        return [.. measures.Select(RiskOf)];
    }

    /// <summary>
    /// Every combination of defaults among a few bonds, with its probability: 2^N scenarios for an optimizer.
    /// </summary>
    public ScenarioSet Scenarios(int bonds)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(bonds, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bonds, MostBondsAsScenarios);

        // Bit j of a combination says whether bond j defaults.
        IEnumerable<int> combinations = Enumerable.Range(0, 1 << bonds);
        double[] ReturnsOf(int bond) => [.. combinations.Select(bits => ReturnOf((bits >> bond) & 1, bonds: 1))];
        double ProbabilityOf(int defaults) =>
            Math.Pow(DefaultProbability, defaults) * Math.Pow(1 - DefaultProbability, bonds - defaults);
        return ScenarioSet.WrapColumns(
            Enumerable.Range(1, bonds).Select(number => Invariant($"Bond {number}")),
            Enumerable.Range(0, bonds).Select(ReturnsOf),
            [.. combinations.Select(int.PopCount).Select(ProbabilityOf)]
        );
    }

    // The two ends are given exactly, without the rounding of the division.
    private double ReturnOf(int defaults, int bonds)
    {
        if (defaults == 0)
        {
            return Coupon;
        }

        if (defaults == bonds)
        {
            return Recovery - 1;
        }

        return (((bonds - defaults) * Coupon) - (defaults * (1 - Recovery))) / bonds;
    }

    // The probabilities of Fewest, Fewest + 1, ... defaults. They are built outward from the likeliest number by the
    // ratio of neighbouring terms, which needs no large factorial.
    private (int Fewest, double[] Probabilities) Binomial(int bonds)
    {
        double odds = DefaultProbability / (1 - DefaultProbability);
        int mode = Math.Min((int)((bonds + 1.0) * DefaultProbability), bonds);
        List<double> terms = [1];
        for (int k = mode; k > 0 && terms[^1] > Negligible; k--)
        {
            terms.Add(terms[^1] * k / (bonds - k + 1) / odds);
        }

        int fewest = mode - terms.Count + 1;
        terms.Reverse();
        for (int k = mode; k < bonds && terms[^1] > Negligible; k++)
        {
            terms.Add(terms[^1] * (bonds - k) / (k + 1) * odds);
        }

        double[] probabilities = [.. terms];
        TensorPrimitives.Divide(probabilities, TensorPrimitives.Sum<double>(probabilities), probabilities);
        return (fewest, probabilities);
    }
}
