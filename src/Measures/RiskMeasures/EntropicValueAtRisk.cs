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

        (double risk, double z) = BestAversion(outcomes.Possible(), spread) is double theta
            ? (moment.RiskAt(theta) - (Math.Log(Alpha) / theta), 1 / theta)
            : Minimise(moment.RiskAt, spread);
        return (Math.Min(risk, moment.WorstLoss), z);
    }

    // At θ = 1/z, the probabilities tilted by exp(-θX) have the relative entropy -log α, and its slope in log θ is θ²
    // times their variance. Newton's method, inside a bracket, takes a tenth of the passes of a search and leaves θ
    // good to rounding, as a gradient needs. Null where it does not settle, as with extreme probabilities.
    private double? BestAversion(Outcomes outcomes, double spread)
    {
        double[] gains = new double[outcomes.Count];
        double[] tilted = new double[outcomes.Count];
        TensorPrimitives.Add(outcomes.Values, outcomes.WorstLoss, gains);
        double theta = 4 / spread;
        double low = 0;
        double high = double.PositiveInfinity;
        for (int step = 0; step < 100 && outcomes.LogProbabilities.IsEmpty; step++)
        {
            TensorPrimitives.Multiply(gains, -theta, tilted);
            TensorPrimitives.Exp<double>(tilted, tilted);
            if (!outcomes.IsSample)
            {
                TensorPrimitives.Multiply(tilted, outcomes.Probabilities, tilted);
            }

            double total = TensorPrimitives.Sum<double>(tilted);
            TensorPrimitives.Multiply<double>(tilted, gains, tilted);
            double mean = TensorPrimitives.Sum<double>(tilted) / total;
            double variance = (TensorPrimitives.Dot<double>(tilted, gains) / total) - (mean * mean);
            double entropy = (-theta * mean) - Math.Log(outcomes.IsSample ? total / outcomes.Count : total);
            double change = -(Math.Log(Alpha) + entropy) / (theta * theta * variance);
            if (!double.IsFinite(entropy))
            {
                break;
            }

            if (variance > 0 && Math.Abs(change) <= Accuracy)
            {
                return theta * Math.Exp(change);
            }

            (low, high) = entropy < -Math.Log(Alpha) ? (theta, high) : (low, theta);
            double next = theta * Math.Exp(Math.Clamp(change, -1.5, 1.5));
            theta =
                variance > 0 && next > low && next < high ? next
                : low == 0 ? high / 4
                : double.IsFinite(high) ? Math.Sqrt(low) * Math.Sqrt(high)
                : 4 * low;
        }

        return null;
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution)
    {
        Decomposition decomposition = distribution.Decomposition;
        double worst = distribution.WorstLoss;
        return decomposition.HasHeavyLosses || decomposition.AtMost(-worst) >= Alpha
            ? worst
            : Math.Min(Minimise(decomposition.EntropicRisk, decomposition.Shortfall(decomposition.Mean)).Risk, worst);
    }

    // The bound is convex in z: walk downhill by factors of two from the given scale, then search by golden sections.
    private (double Risk, double Z) Minimise(Func<double, double> entropicRisk, double scale)
    {
        double Bound(double z) => entropicRisk(1 / z) - (z * Math.Log(Alpha));
        double middle = scale;
        double least = Bound(middle);
        double factor = Bound(2 * middle) < least ? 2 : 0.5;
        for (
            double next;
            double.IsNormal(middle * factor / 2) && (next = Bound(middle * factor)) < least;
            middle *= factor
        )
        {
            least = next;
        }

        // The search is given ends that cannot be lower than the middle, so that rounding cannot send it outside them.
        IScalarObjectiveFunction bound = ObjectiveFunction.ScalarValue(ratio =>
            ratio is > 0.5 and < 2 ? Bound(ratio * middle) : double.MaxValue
        );
        ScalarMinimizationResult result = GoldenSectionMinimizer.Minimum(bound, 0.5, 2, Accuracy);
        return (Math.Min(least, result.FunctionInfoAtMinimum.Value), result.MinimizingPoint * middle);
    }
}
