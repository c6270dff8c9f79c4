using System.Buffers;

namespace PortfolioOpt.Measures;

/// <summary>The worst outcomes, up to a given probability.</summary>
/// <param name="Boundary">
/// The first outcome, from the worst upward, that does not fit whole into that probability.
/// </param>
/// <param name="Shortfall">E max(Boundary - X, 0).</param>
internal readonly record struct LowerTail(double Boundary, double Shortfall)
{
    /// <summary>
    /// Finds the tail of probability <paramref name="budget"/>. Empty probabilities mean equally likely.
    /// </summary>
    public static LowerTail Of(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities, double budget)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(values.Length);
        Span<double> copy = rented.AsSpan(0, values.Length);
        values.CopyTo(copy);
        LowerTail tail = probabilities.IsEmpty ? OfSample(copy, budget) : OfWeighted(copy, probabilities, budget);
        ArrayPool<double>.Shared.Return(rented);
        return tail;
    }

    private static LowerTail OfSample(Span<double> values, double budget)
    {
        int inside = Math.Min((int)(budget * values.Length), values.Length - 1);
        double boundary = Selection.Select(values, inside);
        double shortfall = 0;
        foreach (double value in values[..inside])
        {
            shortfall += boundary - value;
        }

        return new LowerTail(boundary, shortfall / values.Length);
    }

    private static LowerTail OfWeighted(Span<double> values, ReadOnlySpan<double> probabilities, double budget)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(values.Length);
        Span<double> weights = rented.AsSpan(0, values.Length);
        probabilities.CopyTo(weights);
        int inside = Selection.Select(values, weights, budget);
        double shortfall = 0;
        for (int s = 0; s < inside; s++)
        {
            shortfall += weights[s] * (values[inside] - values[s]);
        }

        ArrayPool<double>.Shared.Return(rented);
        return new LowerTail(values[inside], shortfall);
    }
}
