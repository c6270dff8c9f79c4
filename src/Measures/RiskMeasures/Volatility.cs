using System.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>
/// The standard deviation: divisor T - 1 for a sample, probability-weighted where probabilities are given.
/// </summary>
public sealed record Volatility : RiskMeasure
{
    /// <inheritdoc/>
    public override string Key => "volatility";

    /// <inheritdoc/>
    public override string Title => "Volatility";

    /// <inheritdoc/>
    /// <exception cref="InputException">The outcomes are a sample of one.</exception>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        ReadOnlySpan<double> x = outcomes.Values;
        ReadOnlySpan<double> p = outcomes.Probabilities;
        double mean = outcomes.Mean;
        Vector<double> sums = default;
        int s = 0;
        for (; s <= x.Length - Vector<double>.Count; s += Vector<double>.Count)
        {
            Vector<double> deviation = new Vector<double>(x[s..]) - new Vector<double>(mean);
            sums += deviation * (p.IsEmpty ? deviation : deviation * new Vector<double>(p[s..]));
        }

        double sum = Vector.Sum(sums);
        for (; s < x.Length; s++)
        {
            sum += (x[s] - mean) * (x[s] - mean) * (p.IsEmpty ? 1 : p[s]);
        }

        return Math.Sqrt(p.IsEmpty ? sum / SampleDivisor(x.Length) : sum);
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) =>
        Math.Sqrt(distribution.Decomposition.Variance);

    internal static int SampleDivisor(int count) =>
        count > 1
            ? count - 1
            : throw new InputException("Volatility needs at least two scenarios, and there is one. Give more rows.");
}
