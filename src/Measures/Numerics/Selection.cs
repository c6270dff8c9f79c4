using System.Numerics;
using System.Numerics.Tensors;

namespace PortfolioOpt.Measures;

/// <summary>Quickselect with partitions that do not branch on the data.</summary>
internal static class Selection
{
    // A range no longer than this is sorted.
    private const int LongestSorted = 8;

    /// <summary>
    /// Returns the value of the given rank, counted from 0, and moves the values below that rank in front of it.
    /// </summary>
    public static double Select(Span<double> values, int rank)
    {
        int rounds = MostRounds(values.Length);
        for (; values.Length > LongestSorted && rounds > 0; rounds--)
        {
            double pivot = Pivot(values, rank);
            int below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            int through = below + MoveToFront(values[below..], Math.BitIncrement(pivot));
            if (rank < through)
            {
                return pivot;
            }

            values = values[through..];
            rank -= through;
        }

        values.Sort();
        return values[rank];
    }

    /// <summary>The middle value, or the lower of the two middle ones. The values stay as they are.</summary>
    public static double LowerMedian(ReadOnlySpan<double> values) => Select(values.ToArray(), (values.Length - 1) / 2);

    /// <summary>
    /// Finds the first value, from the least upward, at which the running sum of weights exceeds the budget, or else
    /// the largest. Returns its position, after moving the values below it to the front with their weights.
    /// </summary>
    public static int Select(Span<double> values, Span<double> weights, double budget)
    {
        // The weight in front of the range, and through its end.
        double before = 0;
        double through = TensorPrimitives.Sum<double>(weights);
        int start = 0;
        int end = values.Length;
        for (int rounds = MostRounds(end); end - start > LongestSorted && rounds > 0; rounds--)
        {
            double share = through > budget ? (budget - before) / (through - before) : 1;
            double pivot = Pivot(values[start..end], (int)(share * (end - start - 1)));
            int below = start + MoveToFront(values[start..end], weights[start..end], pivot);
            double weight = before + TensorPrimitives.Sum<double>(weights[start..below]);
            if (weight > budget)
            {
                end = below;
                through = weight;
                continue;
            }

            start = below + MoveToFront(values[below..end], weights[below..end], Math.BitIncrement(pivot));
            before = weight + TensorPrimitives.Sum<double>(weights[below..start]);
            if (before > budget || start == end)
            {
                return below;
            }
        }

        values[start..end].Sort(weights[start..end]);
        for (; start < end - 1; start++)
        {
            before += weights[start];
            if (before > budget)
            {
                break;
            }
        }

        return start;
    }

    // Bounds the work on inputs that defeat the choice of pivot. What is left after so many rounds is sorted.
    private static int MostRounds(int count) => 4 * BitOperations.Log2((uint)count);

    // Aims a little above the rank, because tails are low ranks and the part below the pivot is then short.
    private static double Pivot(ReadOnlySpan<double> values, int rank)
    {
        Span<double> sample = stackalloc double[values.Length < 128 ? 3 : 11];
        int stride = values.Length / sample.Length;
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = values[(i * stride) + (stride / 2)];
        }

        sample.Sort();
        return sample[Math.Min((rank / stride) + 1, sample.Length - 2)];
    }

    // Moves the values below the limit to the front, and returns their number.
    private static int MoveToFront(Span<double> values, double limit)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            values[i] = values[front];
            values[front] = value;
            front += value < limit ? 1 : 0;
        }

        return front;
    }

    private static int MoveToFront(Span<double> values, Span<double> weights, double limit)
    {
        int front = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i];
            double weight = weights[i];
            values[i] = values[front];
            weights[i] = weights[front];
            values[front] = value;
            weights[front] = weight;
            front += value < limit ? 1 : 0;
        }

        return front;
    }
}
