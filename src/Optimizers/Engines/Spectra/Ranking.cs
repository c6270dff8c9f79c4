using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>
/// The order of some values, from the least upward, as they change. A slight change is repaired by insertion. After a
/// large one the values are dealt into buckets first, so either takes a few passes and not a full sort.
/// </summary>
internal sealed class Ranking(int count)
{
    // Insertion gives up once it has moved the values it has seen by this many places on average, and a few more.
    private const int MovesPerValue = 4;
    private const int SpareMoves = 200;

    private const int BucketsPerValue = 2;

    // A fuller bucket than this is sorted, and not left to insertion.
    private const int LargestBucket = 32;

    private readonly int[] order = [.. Enumerable.Range(0, count)];
    private readonly double[] sorted = new double[count];
    private readonly int[] bucketOf = new int[count];
    private readonly int[] ends = new int[(BucketsPerValue * count) + 1];

    /// <summary>The index of the value at each rank.</summary>
    public int[] Order => order;

    /// <summary>The value at each rank.</summary>
    public double[] Sorted => sorted;

    /// <summary>Ranks other values, which are finite.</summary>
    public void Sort(double[] values)
    {
        if (!TryInsert(values, MovesPerValue))
        {
            Deal(values);
            TryInsert(values, LargestBucket);
        }
    }

    // Insertion sort from the present order. False if it gave up.
    private bool TryInsert(double[] values, int movesPerValue)
    {
        int[] order = this.order;
        double[] sorted = this.sorted;
        double largest = double.NegativeInfinity;
        long moves = -SpareMoves;
        for (int rank = 0; rank < order.Length; rank++)
        {
            int index = order[rank];
            double value = values[index];
            if (value >= largest)
            {
                sorted[rank] = value;
                largest = value;
                continue;
            }

            int place = rank;
            for (; place > 0 && sorted[place - 1] > value; place--)
            {
                sorted[place] = sorted[place - 1];
                order[place] = order[place - 1];
            }

            sorted[place] = value;
            order[place] = index;
            moves += rank - place;
            if (moves > (long)movesPerValue * rank)
            {
                return false;
            }
        }

        return true;
    }

    // A counting sort into buckets of equal width.
    private void Deal(double[] values)
    {
        int[] ends = this.ends;
        int[] bucketOf = this.bucketOf;
        double least = TensorPrimitives.Min<double>(values);
        double range = TensorPrimitives.Max<double>(values) - least;
        double perUnit = Math.Min((ends.Length - 1) / range, double.MaxValue);
        Array.Clear(ends);
        for (int index = 0; index < bucketOf.Length; index++)
        {
            int bucket = double.ConvertToIntegerNative<int>((values[index] - least) * perUnit);
            bucketOf[index] = bucket;
            ends[bucket]++;
        }

        int total = 0;
        int fullest = 0;
        foreach (ref int end in ends.AsSpan())
        {
            int size = end;
            end = total;
            total += size;
            fullest = Math.Max(fullest, size);
        }

        int[] order = this.order;
        for (int index = 0; index < bucketOf.Length; index++)
        {
            order[ends[bucketOf[index]]++] = index;
        }

        if (fullest > LargestBucket)
        {
            SortFullBuckets(values);
        }
    }

    private void SortFullBuckets(double[] values)
    {
        int start = 0;
        foreach (int end in ends)
        {
            if (end - start > LargestBucket)
            {
                for (int rank = start; rank < end; rank++)
                {
                    sorted[rank] = values[order[rank]];
                }

                Array.Sort(sorted, order, start, end - start);
            }

            start = end;
        }
    }
}
