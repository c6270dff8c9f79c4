using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>Narrows the search for a low rank to a few of many values, in two vectorised passes.</summary>
internal static class LowValues
{
    // With this many groups for each value that is wanted, about 1.4 times as many values pass as are wanted.
    private const int GroupsPerValue = 2;

    // With shorter groups, ranking their minima costs as much as it saves.
    private const int ShortestGroup = 4;

    // The values compared together, one for each bit of a mask.
    private const int Run = 64;

    /// <summary>
    /// A level at or below which lie at least <paramref name="count"/> of the values, and as a rule not many more.
    /// Infinity where that would rule out too few.
    /// </summary>
    /// <param name="values">The values.</param>
    /// <param name="count">How many are wanted.</param>
    /// <param name="scratch">Space for as many numbers as there are values.</param>
    public static double LevelFor(ReadOnlySpan<double> values, int count, Span<double> scratch)
    {
        int width = Vector<double>.Count;
        if (GroupsPerValue * (long)count > (values.Length / ShortestGroup) - width)
        {
            return double.PositiveInfinity;
        }

        // Value i is in group i modulo their number, so a run of bad periods spreads over many groups.
        int groups = ((GroupsPerValue * count) + width - 1) / width * width;
        Span<double> minima = scratch[..groups];
        values[..groups].CopyTo(minima);
        Span<Vector<double>> least = MemoryMarshal.Cast<double, Vector<double>>(minima);
        for (int start = groups; start + groups <= values.Length; start += groups)
        {
            var next = MemoryMarshal.Cast<double, Vector<double>>(values.Slice(start, groups));
            for (int i = 0; i < least.Length; i++)
            {
                least[i] = Vector.MinNative(least[i], next[i]);
            }
        }

        return Selection.Select(minima, count - 1);
    }

    /// <summary>
    /// Copies the items whose values are at or below a level, in their order, and returns the copy. The items are the
    /// values themselves or, say, their probabilities.
    /// </summary>
    public static Span<double> UpTo(
        ReadOnlySpan<double> values,
        double level,
        ReadOnlySpan<double> items,
        Span<double> destination
    )
    {
        if (double.IsPositiveInfinity(level))
        {
            items.CopyTo(destination);
            return destination[..items.Length];
        }

        int count = 0;
        int start = 0;
        for (; start + Run <= values.Length; start += Run)
        {
            for (ulong found = AtMost(values[start..], level); found != 0; found &= found - 1)
            {
                destination[count++] = items[start + BitOperations.TrailingZeroCount(found)];
            }
        }

        for (int i = start; i < values.Length; i++)
        {
            destination[count] = items[i];
            count += values[i] <= level ? 1 : 0;
        }

        return destination[..count];
    }

    // A bit for each value of the first run that is at or below the level.
    private static ulong AtMost(ReadOnlySpan<double> values, double level)
    {
        ref double first = ref MemoryMarshal.GetReference(values[..Run]);
        var levels = Vector256.Create(level);
        ulong found = 0;
        for (int i = 0; i < Run; i += Vector256<double>.Count)
        {
            Vector256<double> passes = Vector256.LessThanOrEqual(Vector256.LoadUnsafe(ref first, (nuint)i), levels);
            found |= (ulong)passes.ExtractMostSignificantBits() << i;
        }

        return found;
    }
}
