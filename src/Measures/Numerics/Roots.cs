using MathNet.Numerics.RootFinding;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>Roots of rising functions.</summary>
internal static class Roots
{
    private const double Accuracy = 1e-14;
    private const int MostBrentSteps = 30;

    /// <summary>
    /// The least double in a range that passes a test which, once passed, stays passed; the upper end if none does.
    /// </summary>
    public static double First(Func<double, bool> passes, double low, double high)
    {
        // Doubles are ordered as these integers are, so that halving takes at most 64 steps at any scale.
        static long Rank(double x) =>
            x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(Math.Abs(x));
        static double Value(long rank) => Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(rank)), rank);
        long first = Rank(low);
        long last = Rank(high);
        while (first < last)
        {
            // The mean, rounded down, without overflow.
            long middle = (first & last) + ((first ^ last) >> 1);
            if (passes(Value(middle)))
            {
                last = middle;
            }
            else
            {
                first = middle + 1;
            }
        }

        return Value(first);
    }

    /// <summary>The positive root, sought from a guess: 0 or infinity where the sign never changes.</summary>
    public static double Positive(Func<double, double> rising, double guess)
    {
        bool isRootAbove = rising(guess) < 0;
        double factor = isRootAbove ? 4 : 0.25;
        double near = guess;
        double far = guess * factor;
        while (double.IsNormal(far) && (rising(far) < 0) == isRootAbove)
        {
            near = far;
            far *= factor;
        }

        if (!double.IsNormal(far))
        {
            return isRootAbove ? double.PositiveInfinity : 0;
        }

        return Between(rising, Math.Min(near, far), Math.Max(near, far));
    }

    // Math.NET's Brent method applies one absolute accuracy to both the argument and the value, so it sees both scaled
    // to about 1.
    private static double Between(Func<double, double> rising, double low, double high)
    {
        double size = Math.Max(Math.Abs(rising(low)), double.Epsilon);
        double Scaled(double ratio) => Math.Clamp(rising(ratio * low) / size, -1e3, 1e3);
        return Brent.TryFindRoot(Scaled, 1, high / low, Accuracy, MostBrentSteps, out double root)
            ? root * low
            : First(x => rising(x) >= 0, low, high);
    }
}
