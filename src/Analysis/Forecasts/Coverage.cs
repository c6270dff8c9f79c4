using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Analysis.Forecasts;

/// <summary>The Basel zones for a count of exceptions.</summary>
public enum TrafficLight
{
    /// <summary>A right model has this many or fewer with a probability below 95%: up to 4 in 250 rows at 1%.</summary>
    Green,

    /// <summary>Between the other two.</summary>
    Yellow,

    /// <summary>
    /// A right model has this many or fewer with a probability of 99.99% or more: from 10 in 250 rows at 1%.
    /// </summary>
    Red,
}

/// <summary>A likelihood ratio test.</summary>
public readonly record struct LikelihoodRatio
{
    internal LikelihoodRatio(double statistic, double pValue)
    {
        Statistic = statistic;
        PValue = pValue;
    }

    /// <summary>Twice the logarithm of the ratio.</summary>
    public double Statistic { get; }

    /// <summary>The chi-squared probability of a statistic at least as large, if the model is right.</summary>
    public double PValue { get; }

    /// <summary>Whether the model is rejected at the 5% level.</summary>
    public bool Rejects => PValue < 0.05;
}

/// <summary>Whether the exceptions to a VaR come as often, and as independently, as they should.</summary>
public sealed class Coverage
{
    /// <summary>The number of latest rows that the traffic light judges.</summary>
    public const int LightRows = 250;

    private const double YellowFrom = 0.95;
    private const double RedFrom = 0.9999;

    /// <summary>Tests a series of exceptions.</summary>
    /// <param name="exceptions">Whether each row's loss was beyond its VaR, oldest first; one or more.</param>
    /// <param name="alpha">The tail probability of the VaR.</param>
    /// <exception cref="InputException"><paramref name="alpha"/> is not above 0 and at most 0.5.</exception>
    public Coverage(IReadOnlyList<bool> exceptions, double alpha)
    {
        ArgumentNullException.ThrowIfNull(exceptions);
        ArgumentOutOfRangeException.ThrowIfZero(exceptions.Count);
        Expected = new ValueAtRisk(alpha).Alpha * exceptions.Count;
        Exceptions = exceptions.Count(hit => hit);
        int calm = exceptions.Count - Exceptions;
        double kupiec = BestFit(Exceptions, calm) - (Exceptions * Math.Log(alpha)) - (calm * Math.Log(1 - alpha));
        Kupiec = ChiSquaredTest(2 * kupiec, freedom: 1);
        Independence = IndependenceOf(exceptions);
        Conditional = ChiSquaredTest(Kupiec.Statistic + Independence.Statistic, freedom: 2);
        if (exceptions.Count >= LightRows)
        {
            int recent = exceptions.TakeLast(LightRows).Count(hit => hit);
            RecentExceptions = recent;
            Light = ZoneOf(recent, alpha);
        }
    }

    /// <summary>The number of exceptions.</summary>
    public int Exceptions { get; }

    /// <summary>The number that a right model has on average.</summary>
    public double Expected { get; }

    /// <summary>Kupiec's test that their share is α. It rejects too few as well as too many.</summary>
    public LikelihoodRatio Kupiec { get; }

    /// <summary>Christoffersen's test that an exception is no more or less likely after another.</summary>
    public LikelihoodRatio Independence { get; }

    /// <summary>Christoffersen's test of both together.</summary>
    public LikelihoodRatio Conditional { get; }

    /// <summary>The exceptions in the last <see cref="LightRows"/> rows; null where there are fewer rows.</summary>
    public int? RecentExceptions { get; }

    /// <summary>The zone of <see cref="RecentExceptions"/>; null where there are too few rows.</summary>
    public TrafficLight? Light { get; }

    // n01 counts the exceptions that follow a calm row, and so on.
    private static LikelihoodRatio IndependenceOf(IReadOnlyList<bool> exceptions)
    {
        int Transitions(bool from, bool to) => exceptions.Zip(exceptions.Skip(1)).Count(pair => pair == (from, to));
        int n00 = Transitions(false, false);
        int n01 = Transitions(false, true);
        int n10 = Transitions(true, false);
        int n11 = Transitions(true, true);
        return ChiSquaredTest(2 * (BestFit(n01, n00) + BestFit(n11, n10) - BestFit(n01 + n11, n00 + n10)), freedom: 1);
    }

    private static TrafficLight ZoneOf(int exceptions, double alpha)
    {
        double atMost = Binomial.CDF(alpha, LightRows, exceptions);
        if (exceptions == 0 || atMost < YellowFrom)
        {
            return TrafficLight.Green;
        }

        return atMost < RedFrom ? TrafficLight.Yellow : TrafficLight.Red;
    }

    // The highest log-likelihood of these counts, with 0 log 0 = 0.
    private static double BestFit(int hits, int misses) =>
        hits == 0 || misses == 0
            ? 0
            : (hits * Math.Log((double)hits / (hits + misses))) + (misses * Math.Log((double)misses / (hits + misses)));

    private static LikelihoodRatio ChiSquaredTest(double statistic, int freedom) =>
        statistic > 0
            ? new(statistic, SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2))
            : new(0, 1);
}
