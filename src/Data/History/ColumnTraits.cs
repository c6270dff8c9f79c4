using System.Numerics.Tensors;

namespace PortfolioOpt.Data;

/// <summary>
/// The traits of a column that tell prices from returns. Long columns are judged by their first values and their
/// extremes.
/// </summary>
internal sealed class ColumnTraits
{
    private const int MostSampled = 300;

    // From one row to the next a price mostly stays within this factor. Returns, even positive ones, do not.
    private const double UsualMove = 1.5;
    private const double UsualShare = 0.7;

    // A level that changes at least this often wanders.
    private const int FewestChanges = 4;

    // A typical value above this is no return in fractions.
    private const double PriceLevel = 0.5;

    // The mean step over the mean distance from the mean: 1.41 for independent draws, and far less for a walk.
    private const double IndependentStep = 1.15;

    private readonly double[] sample;

    public ColumnTraits(PanelColumn column)
    {
        Column = column;
        sample = WithoutZerosAroundPrices(FirstValues(column.Cells));
        Least = column.Least;
        IsConstant = !Array.Exists(column.Cells.Stored, value => value > Least) && !(column.Cells.LastApart > Least);
        Mean = sample.Length > 0 ? TensorPrimitives.Sum<double>(sample) / sample.Length : 0;
        (int positive, int smallSteps, int changes) = CountPositiveSteps(sample);

        // A price column may hold a few zeros or negative numbers, as mistakes to be pointed out.
        bool hasFewMistakes = sample.Length >= 5 && sample.Length - positive <= Math.Max(1, sample.Length / 10);
        IsLevel = (Least > 0 || hasFewMistakes) && smallSteps >= UsualShare * (positive - 1);
        IsPriceLike = IsLevel && ShareAbove(PriceLevel) > 0.5;
        Wanders = IsLevel && changes >= FewestChanges;
        IsMemoryless = StepsAsIfIndependent(sample, Mean);
    }

    public PanelColumn Column { get; }

    public int SampleSize => sample.Length;

    public double Least { get; }

    public double Mean { get; }

    public bool IsConstant { get; }

    public bool IsAllZeros => IsConstant && Least == 0;

    /// <summary>Positive, and moving in small steps.</summary>
    public bool IsLevel { get; }

    /// <summary>A level, and too large for a return.</summary>
    public bool IsPriceLike { get; }

    /// <summary>A level that takes many values, unlike the coupon of a bond that may default.</summary>
    public bool Wanders { get; }

    /// <summary>Each value is as far from the one before as from any other.</summary>
    public bool IsMemoryless { get; }

    /// <summary>The share of the sample that is larger than a size, with either sign.</summary>
    public double ShareAbove(double size)
    {
        int count = 0;
        foreach (double value in sample)
        {
            count += Math.Abs(value) > size ? 1 : 0;
        }

        return sample.Length == 0 ? 0 : (double)count / sample.Length;
    }

    // The positive values, and of the steps from each to the next, those that are small and those that are not 0.
    private static (int Positive, int SmallSteps, int Changes) CountPositiveSteps(double[] sample)
    {
        int positive = 0;
        int smallSteps = 0;
        int changes = 0;
        double before = 0;
        foreach (double value in sample)
        {
            if (value <= 0)
            {
                continue;
            }

            if (positive > 0)
            {
                smallSteps += value < before * UsualMove && before < value * UsualMove ? 1 : 0;
                changes += value != before ? 1 : 0;
            }

            positive++;
            before = value;
        }

        return (positive, smallSteps, changes);
    }

    private static bool StepsAsIfIndependent(double[] sample, double mean)
    {
        double steps = 0;
        double distances = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            steps += i > 0 ? Math.Abs(sample[i] - sample[i - 1]) : 0;
            distances += Math.Abs(sample[i] - mean);
        }

        return steps * sample.Length > IndependentStep * distances * (sample.Length - 1);
    }

    // Some files have 0 on every row before a listing, or after a failure.
    private static double[] WithoutZerosAroundPrices(double[] sample)
    {
        ReadOnlySpan<double> inner = sample.AsSpan().Trim(0.0);
        if (inner.Length == sample.Length || inner.Length <= FewestChanges)
        {
            return sample;
        }

        return TensorPrimitives.Min(inner) >= 0 && inner[0] > PriceLevel ? inner.ToArray() : sample;
    }

    private static double[] FirstValues(ColumnValues values)
    {
        double[] first = new double[Math.Min(values.Count, MostSampled)];
        int count = 0;
        for (int row = 0; row < values.Count && count < first.Length; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                first[count++] = values[row];
            }
        }

        Array.Resize(ref first, count);
        return first;
    }
}
