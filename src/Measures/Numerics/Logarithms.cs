using System.Numerics.Tensors;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>Arithmetic on numbers that are held as their logarithms.</summary>
internal static class Logarithms
{
    /// <summary>
    /// exp(x) - 1 to full precision, by Kahan's correction. Those of .NET and Math.NET lose digits near 0.
    /// </summary>
    public static double ExpM1(double x)
    {
        double grown = Math.Exp(x);
        if (grown == 1)
        {
            return x;
        }

        return Math.Abs(x) > 1 ? grown - 1 : (grown - 1) * x / Math.Log(grown);
    }

    /// <summary>log Σ exp(term).</summary>
    public static double OfSum(ReadOnlySpan<double> terms)
    {
        double largest = TensorPrimitives.Max(terms);
        if (!double.IsFinite(largest))
        {
            return largest;
        }

        double sum = 0;
        foreach (double term in terms)
        {
            sum += Math.Exp(term - largest);
        }

        return largest + Math.Log(sum);
    }
}
