using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// A confidence interval for VaR that holds for any distribution. An end is infinite where the sample is too small to
/// set it.
/// </summary>
public sealed record ValueAtRiskInterval
{
    internal ValueAtRiskInterval(double low, double high, double confidence)
    {
        Low = low;
        High = high;
        Confidence = confidence;
    }

    /// <summary>The lower limit of the loss.</summary>
    public double Low { get; }

    /// <summary>The upper limit of the loss.</summary>
    public double High { get; }

    /// <summary>The least probability that such an interval covers the true VaR.</summary>
    public double Confidence { get; }

    /// <summary>
    /// The interval between two order statistics of independent draws. The number of draws below the true quantile is
    /// binomial.
    /// </summary>
    /// <exception cref="InputException">
    /// The outcomes have probabilities, or the confidence is not from 0.5 to 0.9999.
    /// </exception>
    public static ValueAtRiskInterval Of(Outcomes sample, ValueAtRisk measure, double confidence = 0.95)
    {
        ArgumentNullException.ThrowIfNull(sample);
        ArgumentNullException.ThrowIfNull(measure);
        double missPerSide = (1 - Require.Within(confidence, 0.5, 0.9999, "The confidence")) / 2;
        if (!sample.IsSample)
        {
            throw new InputException("A confidence interval needs a sample, not outcomes with probabilities.");
        }

        double[] profits = sample.Values.ToArray();
        Array.Sort(profits);

        // profits[k] lies above the true quantile if at most k draws fall below that quantile.
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double chanceAbove = 0;
        for (int k = 0; k < profits.Length; k++)
        {
            chanceAbove += Math.Exp(Binomial.PMFLn(measure.Alpha, profits.Length, k));
            if (chanceAbove <= missPerSide)
            {
                high = 0 - profits[k];
            }

            if (chanceAbove >= 1 - missPerSide)
            {
                low = 0 - profits[k];
                break;
            }
        }

        return new(low, high, confidence);
    }
}
