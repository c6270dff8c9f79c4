using System.Numerics;
using System.Runtime.CompilerServices;

namespace PortfolioOpt.Measures;

/// <summary>How wealth R grows under a gamble X.</summary>
/// <param name="Rate">E log(1 + X/R).</param>
/// <param name="Share">E[X / (R + X)], which is -R times the derivative of the rate in R.</param>
internal readonly record struct LogGrowth(double Rate, double Share)
{
    /// <summary>
    /// Evaluates both sums for a wealth above the worst loss. Empty probabilities mean equally likely.
    /// </summary>
    public static LogGrowth Of(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities, double wealth)
    {
        int width = Vector<double>.Count;
        int whole = values.Length - (values.Length % width);
        Vector<double> rate = default;
        Vector<double> share = default;
        Vector<double> equal = new(1.0 / values.Length);
        Vector<double> divisor = new(wealth);
        for (int s = 0; s < whole; s += width)
        {
            Vector<double> u = new Vector<double>(values[s..]) / divisor;
            Add(u, probabilities.IsEmpty ? equal : new Vector<double>(probabilities[s..]), ref rate, ref share);
        }

        // The rest is padded with outcomes of 0, which add nothing.
        Span<double> rest = stackalloc double[2 * width];
        values[whole..].CopyTo(rest);
        probabilities[Math.Min(whole, probabilities.Length)..].CopyTo(rest[width..]);
        Vector<double> restProbabilities = probabilities.IsEmpty ? equal : new Vector<double>(rest[width..]);
        Add(new Vector<double>(rest) / divisor, restProbabilities, ref rate, ref share);
        return new LogGrowth(Vector.Sum(rate), Vector.Sum(share));
    }

    // log(1 + u) is corrected for the digits of u that 1 + u loses, which decide the root when the mean is near 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        Vector<double> u,
        Vector<double> probability,
        ref Vector<double> rate,
        ref Vector<double> share
    )
    {
        Vector<double> gross = Vector<double>.One + u;
        Vector<double> inverse = Vector<double>.One / gross;
        rate += probability * (Vector.Log(gross) + ((u - (gross - Vector<double>.One)) * inverse));
        share += probability * u * inverse;
    }
}
