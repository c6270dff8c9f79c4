using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>
/// log E exp(-θX) / θ for given outcomes, without overflow at a large θ or lost digits at a small one.
/// </summary>
internal sealed class ExponentialMoment
{
    // Below this size of u, exp(u) - 1 - u is taken from its series.
    private const double SeriesRange = 0.1;

    private readonly Outcomes outcomes;

    public ExponentialMoment(Outcomes outcomes)
    {
        this.outcomes = outcomes.Possible();
        Mean = this.outcomes.Mean;
        WorstLoss = this.outcomes.WorstLoss;
    }

    public double Mean { get; }

    public double WorstLoss { get; }

    // exp(u) - 1 - u = u²/2 · (1 + u/3 · (1 + u/4 · (...))), from the innermost factor outward.
    private static ReadOnlySpan<double> SeriesFactors =>
        [1.0 / 10, 1.0 / 9, 1.0 / 8, 1.0 / 7, 1.0 / 6, 1.0 / 5, 1.0 / 4, 1.0 / 3];

    /// <summary>The entropic risk, which rises with θ from minus the mean to the worst loss.</summary>
    public double RiskAt(double theta)
    {
        ReadOnlySpan<double> x = outcomes.Values;
        ReadOnlySpan<double> p = outcomes.Probabilities;

        // At a small θ, outcomes are measured from their mean, so that the linear term drops out exactly.
        if (theta * (Mean + WorstLoss) <= 1)
        {
            return (SpecialFunctions.Log1p(Expectation.Of(x, p, new CentredDecay(theta, Mean))) / theta) - Mean;
        }

        // At a large θ, they are measured from the worst, so that no exponent is positive.
        double logMoment = outcomes.LogProbabilities.IsEmpty
            ? Math.Log(Expectation.Of(x, p, new Decay(theta, -WorstLoss)))
            : InLogarithms(theta);
        return WorstLoss + (logMoment / theta);
    }

    /// <summary>exp(u) - 1 - u, by its series where the subtraction would cancel.</summary>
    public static double BeyondLinear(double u) => BeyondLinear(new Vector<double>(u))[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> BeyondLinear(Vector<double> u)
    {
        Vector<double> series = Vector<double>.One;
        foreach (double inverse in SeriesFactors)
        {
            series = Vector<double>.One + (u * inverse * series);
        }

        return Vector.ConditionalSelect(
            Vector.LessThan(Vector.Abs(u), new Vector<double>(SeriesRange)),
            u * u * series * 0.5,
            Vector.Exp(u) - Vector<double>.One - u
        );
    }

    private double InLogarithms(double theta)
    {
        double[] terms = new double[outcomes.Count];
        TensorPrimitives.Add(outcomes.Values, WorstLoss, terms);
        TensorPrimitives.MultiplyAdd(terms, -theta, outcomes.LogProbabilities, terms);
        return Logarithms.OfSum(terms);
    }

    private readonly struct Decay(double theta, double origin) : IOutcomeFunction
    {
        public Vector<double> Of(Vector<double> x) => Vector.Exp((new Vector<double>(origin) - x) * theta);
    }

    private readonly struct CentredDecay(double theta, double mean) : IOutcomeFunction
    {
        public Vector<double> Of(Vector<double> x) => BeyondLinear((new Vector<double>(mean) - x) * theta);
    }
}
