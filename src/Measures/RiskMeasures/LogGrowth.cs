using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>How wealth R grows under a gamble X.</summary>
/// <param name="Rate">E log(1 + X/R).</param>
/// <param name="Share">E[X / (R + X)], which is -R times the derivative of the rate in R.</param>
internal readonly record struct LogGrowth(double Rate, double Share)
{
    // The vectors of equally likely outcomes that share one logarithm.
    private const int Compounded = 4;

    // Returns up to this size compound to no less than 1/256, so that the result keeps its digits.
    private const double LargestCompounded = 0.75;

    /// <summary>E[X² / (R + X)²], which is -R times the second derivative in R of R times the rate.</summary>
    public double SquaredShare { get; private init; }

    /// <summary>
    /// Evaluates the sums for a wealth above the worst loss. Empty probabilities mean equally likely.
    /// </summary>
    public static LogGrowth Of(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities, double wealth)
    {
        int width = Vector<double>.Count;
        int whole = values.Length - (values.Length % width);
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Sums sums = default;
        Vector<double> equal = new(1.0 / values.Length);
        Vector<double> divisor = new(wealth);
        Vector<double> perWealth = Vector<double>.One / divisor;
        for (int start = 0; start < vectors.Length; start += Compounded)
        {
            int end = Math.Min(start + Compounded, vectors.Length);
            if (
                probabilities.IsEmpty
                && end - start == Compounded
                && sums.TryAdd(vectors[start..end], perWealth, equal)
            )
            {
                continue;
            }

            for (int i = start; i < end; i++)
            {
                Vector<double> p = probabilities.IsEmpty ? equal : new Vector<double>(probabilities[(i * width)..]);
                sums.Add(vectors[i] / divisor, p);
            }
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

        // A sum of logarithms is the logarithm of the compounded return. False where an outcome is too large for that.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryAdd(ReadOnlySpan<Vector<double>> four, Vector<double> perWealth, Vector<double> probability)
        {
            Vector<double> a = four[0] * perWealth;
            Vector<double> b = four[1] * perWealth;
            Vector<double> c = four[2] * perWealth;
            Vector<double> d = four[3] * perWealth;
            Vector<long> areSmall = IsSmall(a) & IsSmall(b) & IsSmall(c) & IsSmall(d);
            if (!Vector.AllWhereAllBitsSet(areSmall))
            {
                return false;
            }

            rate += probability * VectorLog.OfOnePlus(Compound(Compound(a, b), Compound(c, d)), out _);
            a /= Vector<double>.One + a;
            b /= Vector<double>.One + b;
            c /= Vector<double>.One + c;
            d /= Vector<double>.One + d;
            share += probability * (a + b + (c + d));
            squaredShare += probability * ((a * a) + (b * b) + ((c * c) + (d * d)));
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<long> IsSmall(Vector<double> u) =>
            Vector.LessThanOrEqual(Vector.Abs(u), new Vector<double>(LargestCompounded));

        // (1 + a)(1 + b) - 1, without the digits that the ones would cost.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<double> Compound(Vector<double> a, Vector<double> b) =>
            Vector.MultiplyAddEstimate(a, b, a + b);
    }
}
