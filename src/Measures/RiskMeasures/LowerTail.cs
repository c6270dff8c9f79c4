using System.Buffers;
using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>The worst outcomes, up to a given probability.</summary>
/// <param name="Boundary">
/// The first outcome, from the worst upward, that does not fit whole into that probability.
/// </param>
/// <param name="Shortfall">E max(Boundary - X, 0).</param>
internal readonly record struct LowerTail(double Boundary, double Shortfall)
{
    // With probabilities, the tail is first sought among this many times the outcomes that it would hold without them.
    private const double CountMargin = 1.25;

    /// <summary>
    /// Finds the tail of probability <paramref name="budget"/>. Empty probabilities mean equally likely.
    /// </summary>
    public static LowerTail Of(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities, double budget)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(values.Length);
        Span<double> scratch = rented.AsSpan(0, values.Length);
        LowerTail tail = probabilities.IsEmpty
            ? OfSample(values, budget, scratch)
            : OfWeighted(values, probabilities, budget, scratch);
        ArrayPool<double>.Shared.Return(rented);
        return tail;
    }

    private static LowerTail OfSample(ReadOnlySpan<double> values, double budget, Span<double> scratch)
    {
        int inside = Math.Min((int)(budget * values.Length), values.Length - 1);
        double level = LowValues.LevelFor(values, inside + 1, scratch);
        Span<double> low = LowValues.UpTo(values, level, values, scratch);
        double boundary = Selection.Select(low, inside);
        double shortfall = 0;
        foreach (double value in low[..inside])
        {
            shortfall += boundary - value;
        }

        return new LowerTail(boundary, shortfall / values.Length);
    }

    private static LowerTail OfWeighted(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> probabilities,
        double budget,
        Span<double> scratch
    )
    {
        double[] rented = ArrayPool<double>.Shared.Rent(values.Length);
        double level = LowValues.LevelFor(values, (int)(CountMargin * budget * values.Length) + 1, scratch);
        Span<double> weights = LowValues.UpTo(values, level, probabilities, rented);
        if (TensorPrimitives.Sum<double>(weights) <= budget * (1 + Probability.Rounding))
        {
            // The lowest outcomes are so unlikely that the tail may reach past them.
            level = double.PositiveInfinity;
            weights = LowValues.UpTo(values, level, probabilities, rented);
        }

        Span<double> low = LowValues.UpTo(values, level, values, scratch);
        int inside = Selection.Select(low, weights, budget);
        double shortfall = 0;
        for (int s = 0; s < inside; s++)
        {
            shortfall += weights[s] * (low[inside] - low[s]);
        }

        ArrayPool<double>.Shared.Return(rented);
        return new LowerTail(low[inside], shortfall);
    }
}
