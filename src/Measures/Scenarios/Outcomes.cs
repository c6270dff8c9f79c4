using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>
/// The possible returns or profits of one position: a sample of equally likely values, or values with
/// probabilities. A loss is negative. Immutable.
/// </summary>
public sealed class Outcomes
{
    private readonly double[] values;
    private readonly double[]? probabilities;
    private readonly double[]? logProbabilities;

    /// <summary>Creates the outcomes from a copy of the values.</summary>
    /// <param name="values">Returns or profits.</param>
    /// <param name="probabilities">One per value, summing to 1. Leave empty for a sample.</param>
    /// <exception cref="InputException">
    /// There is no value, one is not finite, or the probabilities are not valid.
    /// </exception>
    public Outcomes(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities = default)
    {
        if (values.IsEmpty)
        {
            throw new InputException("There are no outcomes. Give at least one.");
        }

        this.values = Checked(values.ToArray());
        this.probabilities = Probability.CopyOf(probabilities, values.Length);
    }

    private Outcomes(double[] values, double[]? probabilities, double[]? logProbabilities = null)
    {
        this.values = values;
        this.probabilities = probabilities;
        this.logProbabilities = logProbabilities;
    }

    /// <summary>The number of outcomes.</summary>
    public int Count => values.Length;

    /// <summary>The returns or profits, in their given order.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The probabilities, or empty for a sample.</summary>
    public ReadOnlySpan<double> Probabilities => probabilities;

    /// <summary>Whether the outcomes are a sample, given without probabilities.</summary>
    public bool IsSample => probabilities is null;

    /// <summary>The expected value.</summary>
    public double Mean => Probability.Mean(values, probabilities);

    /// <summary>The largest loss that has a positive probability; negative if every outcome is a gain.</summary>
    public double WorstLoss => 0 - Extremes.Of(Possible().values).Least;

    /// <summary>The logarithms of the probabilities where some are too small for a double; otherwise empty.</summary>
    internal ReadOnlySpan<double> LogProbabilities => logProbabilities;

    /// <summary>
    /// Creates outcomes whose probabilities may be too small for a double, such as that of 400 defaults among 400
    /// bonds. Such an outcome still sets the worst loss, and has its true weight in the exponential measures.
    /// </summary>
    /// <param name="values">Returns or profits.</param>
    /// <param name="logProbabilities">
    /// The natural logarithm of each value's probability; negative infinity for an impossible one.
    /// </param>
    /// <exception cref="InputException">
    /// There is no value, one is not finite, or the probabilities are not valid.
    /// </exception>
    public static Outcomes FromLogProbabilities(ReadOnlySpan<double> values, ReadOnlySpan<double> logProbabilities)
    {
        double[] logs = logProbabilities.ToArray();
        double[] floored = Array.ConvertAll(logs, log =>
            double.IsNegativeInfinity(log) ? 0 : Math.Max(Math.Exp(log), Probability.Least)
        );
        var outcomes = new Outcomes(values, floored);
        return floored.Contains(Probability.Least)
            ? new Outcomes(outcomes.values, outcomes.probabilities, logs)
            : outcomes;
    }

    /// <summary>The probability of one outcome.</summary>
    public double ProbabilityOf(int index) => probabilities?[index] ?? 1.0 / values.Length;

    /// <summary>A function of each outcome, such as <c>x => 100 * x</c>, in the same scenarios.</summary>
    /// <exception cref="InputException">A result is not finite.</exception>
    public Outcomes Map(Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return With(Checked([.. values.Select(function)]));
    }

    /// <summary>Takes arrays that are already checked and that nobody changes afterwards.</summary>
    internal static Outcomes Wrap(double[] values, double[]? probabilities) => new(values, probabilities);

    /// <summary>Other values, already checked, in the same scenarios.</summary>
    internal Outcomes With(double[] others) => new(others, probabilities, logProbabilities);

    /// <summary>The outcomes that have a positive probability.</summary>
    internal Outcomes Possible()
    {
        if (probabilities is null || !probabilities.Contains(0.0))
        {
            return this;
        }

        double[]? logs = logProbabilities is null ? null : WherePossible(logProbabilities);
        return new Outcomes(WherePossible(values), WherePossible(probabilities), logs);
    }

    private static double[] Checked(double[] values) =>
        Finite.IndexOfNonFinite(values) is int bad and >= 0
            ? throw new InputException($"Outcome {bad + 1} is not a finite number. Correct or remove it.")
            : values;

    private double[] WherePossible(double[] all) => [.. all.Where((_, s) => ProbabilityOf(s) > 0)];
}
