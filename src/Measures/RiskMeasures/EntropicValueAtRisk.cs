using System.Numerics.Tensors;
using MathNet.Numerics.Optimization;
using PortfolioOpt.Measures.Distributions;
using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Entropic value at risk: the least z log(E exp(-X/z) / α) over z above 0. Coherent; between ES and the worst loss.
/// </summary>
public sealed record EntropicValueAtRisk : TailMeasure
{
    // Relative accuracy of z. The bound is flat at its least, so its own error is the square of this.
    private const double Accuracy = 1e-8;

    private const int MostNewtonSteps = 100;

    // The most by which one Newton step changes log θ.
    private const double LongestNewtonStep = 1.5;

    /// <summary>Creates the measure.</summary>
    /// <param name="alpha">The tail probability: 0.05 for the worst 5% of cases.</param>
    /// <exception cref="InputException"><paramref name="alpha"/> is not above 0 and at most 0.5.</exception>
    public EntropicValueAtRisk(double alpha = DefaultAlpha)
        : base(alpha, "entropic-var") { }

    /// <inheritdoc/>
    public override string Key => Invariant($"entropic-var:{Alpha}");

    /// <inheritdoc/>
    public override string Title => $"Entropic VaR {Percent}";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return Minimise(outcomes).Risk;
    }

    /// <summary>
    /// The risk and the z that attains it, which is 0 where the worst loss has a probability of α or more.
    /// </summary>
    internal (double Risk, double Z) Minimise(Outcomes outcomes)
    {
        var moment = new ExponentialMoment(outcomes);
        double spread = moment.Mean + moment.WorstLoss;
        if (spread <= 0 || Expectation.AtMost(outcomes, -moment.WorstLoss) >= Alpha)
        {
            return (moment.WorstLoss, 0);
        }

        if (BestAversion(outcomes.Possible(), spread) is double theta)
        {
            double bound = moment.RiskAt(theta) - (Math.Log(Alpha) / theta);
            return (Math.Min(bound, moment.WorstLoss), 1 / theta);
        }

        (double risk, double z) = SearchBound(moment.RiskAt, spread);
        return (Math.Min(risk, moment.WorstLoss), z);
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution)
    {
        Decomposition decomposition = distribution.Decomposition;
        double worst = distribution.WorstLoss;
        if (decomposition.HasHeavyLosses || decomposition.AtMost(-worst) >= Alpha)
        {
            return worst;
        }

        double scale = decomposition.Shortfall(decomposition.Mean);
        return Math.Min(SearchBound(decomposition.EntropicRisk, scale).Risk, worst);
    }

    // The relative entropy of the probabilities tilted by exp(-θX), and the variance of X under them.
    // The gains are the outcomes measured from the worst, so that no exponent is positive.
    private static (double Entropy, double Variance) Tilt(
        Outcomes outcomes,
        double[] gains,
        double theta,
        double[] work
    )
    {
        TensorPrimitives.Multiply(gains, -theta, work);
        TensorPrimitives.Exp<double>(work, work);
        if (!outcomes.IsSample)
        {
            TensorPrimitives.Multiply(work, outcomes.Probabilities, work);
        }

        double total = TensorPrimitives.Sum<double>(work);
        TensorPrimitives.Multiply<double>(work, gains, work);
        double mean = TensorPrimitives.Sum<double>(work) / total;
        double variance = (TensorPrimitives.Dot<double>(work, gains) / total) - (mean * mean);
        double entropy = (-theta * mean) - Math.Log(outcomes.IsSample ? total / outcomes.Count : total);
        return (entropy, variance);
    }

    // The geometric middle of a bracket, or a factor of 4 into it where one end is open.
    private static double Bisect(double low, double high)
    {
        if (low == 0)
        {
            return high / 4;
        }

        return double.IsFinite(high) ? Math.Sqrt(low) * Math.Sqrt(high) : 4 * low;
    }

    // At the best θ = 1/z, the tilted probabilities have the relative entropy -log α. The entropy's slope in log θ is
    // θ² times their variance. Newton's method, inside a bracket, takes a tenth of the passes of a search and leaves θ
    // good to rounding, as a gradient needs. Null where it does not settle, as with extreme probabilities.
    private double? BestAversion(Outcomes outcomes, double spread)
    {
        if (!outcomes.LogProbabilities.IsEmpty)
        {
            return null;
        }

        double[] gains = new double[outcomes.Count];
        double[] work = new double[outcomes.Count];
        TensorPrimitives.Add(outcomes.Values, outcomes.WorstLoss, gains);
        double theta = 4 / spread;
        double low = 0;
        double high = double.PositiveInfinity;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            (double entropy, double variance) = Tilt(outcomes, gains, theta, work);
            if (!double.IsFinite(entropy))
            {
                return null;
            }

            double change = -(Math.Log(Alpha) + entropy) / (theta * theta * variance);
            if (variance > 0 && Math.Abs(change) <= Accuracy)
            {
                return theta * Math.Exp(change);
            }

            if (entropy < -Math.Log(Alpha))
            {
                low = theta;
            }
            else
            {
                high = theta;
            }

            double next = theta * Math.Exp(Math.Clamp(change, -LongestNewtonStep, LongestNewtonStep));
            theta = variance > 0 && next > low && next < high ? next : Bisect(low, high);
        }

        return null;
    }

    // The bound is convex in z: walk downhill by factors of two from the given scale, then search by golden sections.
    private (double Risk, double Z) SearchBound(Func<double, double> entropicRisk, double scale)
    {
        double Bound(double z) => entropicRisk(1 / z) - (z * Math.Log(Alpha));
        double middle = scale;
        double least = Bound(middle);
        double factor = Bound(2 * middle) < least ? 2 : 0.5;
        while (double.IsNormal(middle * factor / 2))
        {
            double next = Bound(middle * factor);
            if (next < least)
            {
                least = next;
                middle *= factor;
            }
            else
            {
                break;
            }
        }

        // The search is given ends that cannot be lower than the middle, so that rounding cannot send it outside them.
        IScalarObjectiveFunction bound = ObjectiveFunction.ScalarValue(ratio =>
            ratio is > 0.5 and < 2 ? Bound(ratio * middle) : double.MaxValue
        );
        ScalarMinimizationResult result = GoldenSectionMinimizer.Minimum(bound, 0.5, 2, Accuracy);
        return (Math.Min(least, result.FunctionInfoAtMinimum.Value), result.MinimizingPoint * middle);
    }
}
