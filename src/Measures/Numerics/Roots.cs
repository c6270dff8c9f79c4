using MathNet.Numerics.RootFinding;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>Roots of rising functions.</summary>
internal static class Roots
{
    private const double Accuracy = 1e-15;

    /// <summary>The root in a bracket over which <paramref name="rising"/> changes sign, to the precision of a double.</summary>
    public static double Between(Func<double, double> rising, double low, double high)
    {
        // Math.NET's Brent method wants finite values, and applies one accuracy to both the argument and the
        // value. So it sees the bracket as [1, 2] and values of at most 1, and the best bracket is kept here.
        double size = Math.Max(Math.Abs(Math.Clamp(rising(low), -1e300, 1e300)), double.Epsilon), start = low, width = high - low;
        double Scaled(double share)
        {
            double x = start + ((share - 1) * width), value = rising(x);
            (low, high) = (value <= 0 ? Math.Max(low, x) : low, value >= 0 ? Math.Min(high, x) : high);
            return double.IsNaN(value) ? throw new ArithmeticException("A function whose root is sought has no value.") : Math.Clamp(value / size, -1, 1);
        }

        if (Brent.TryFindRoot(Scaled, 1, 2, Accuracy, 100, out double root))
        {
            return start + ((root - 1) * width);
        }

        while (high - low > Accuracy * width)
        {
            double middle = (low + high) / 2;
            if (middle <= low || middle >= high)
            {
                break;
            }

            (low, high) = rising(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>The positive root, sought from a guess: 0 or infinity where the sign never changes.</summary>
    public static double Positive(Func<double, double> rising, double guess)
    {
        double factor = rising(guess) < 0 ? 4 : 0.25, near = guess, far = guess * factor;
        while (double.IsNormal(far) && (rising(far) < 0) == (factor > 1))
        {
            (near, far) = (far, far * factor);
        }

        return double.IsNormal(far) ? Between(rising, Math.Min(near, far), Math.Max(near, far)) : factor > 1 ? double.PositiveInfinity : 0;
    }
}
