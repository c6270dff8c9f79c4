using System.Numerics;
using System.Runtime.CompilerServices;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>How wealth R grows under a gamble X.</summary>
/// <param name="Rate">E log(1 + X/R).</param>
/// <param name="Share">E[X / (R + X)], which is -R times the derivative of the rate in R.</param>
internal readonly record struct LogGrowth(double Rate, double Share)
{
    /// <summary>E[X² / (R + X)²], which is -R times the second derivative in R of R times the rate.</summary>
    public double SquaredShare { get; private init; }

    /// <summary>
    /// Evaluates the sums for a wealth above the worst loss. Empty probabilities mean equally likely.
    /// </summary>
    public static LogGrowth Of(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities, double wealth)
    {
        int width = Vector<double>.Count;
        int whole = values.Length - (values.Length % width);
        Sums sums = default;
        Vector<double> equal = new(1.0 / values.Length);
        Vector<double> divisor = new(wealth);
        for (int s = 0; s < whole; s += width)
        {
            Vector<double> u = new Vector<double>(values[s..]) / divisor;
            sums.Add(u, probabilities.IsEmpty ? equal : new Vector<double>(probabilities[s..]));
        }

        // The rest is padded with outcomes of 0, which add nothing.
        Span<double> rest = stackalloc double[2 * width];
        values[whole..].CopyTo(rest);
        probabilities[Math.Min(whole, probabilities.Length)..].CopyTo(rest[width..]);
        Vector<double> restProbabilities = probabilities.IsEmpty ? equal : new Vector<double>(rest[width..]);
        sums.Add(new Vector<double>(rest) / divisor, restProbabilities);
        return sums.Total;
    }

    private struct Sums
    {
        private Vector<double> rate;
        private Vector<double> share;
        private Vector<double> squaredShare;

        public readonly LogGrowth Total =>
            new(Vector.Sum(rate), Vector.Sum(share)) { SquaredShare = Vector.Sum(squaredShare) };

        // The digits of u = X/R that 1 + u would lose decide the root when the mean is near 0.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector<double> u, Vector<double> probability)
        {
            rate += probability * VectorLog.OfOnePlus(u, out Vector<double> inverse);
            Vector<double> ratio = u * inverse;
            Vector<double> weighted = probability * ratio;
            share += weighted;
            squaredShare += weighted * ratio;
        }
    }
}
