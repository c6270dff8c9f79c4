using System.Numerics.Tensors;

namespace PortfolioOpt.Data;

/// <summary>
/// The traits of a column that tell prices from returns. Long columns are judged by their first values and their
/// extremes.
/// </summary>
internal sealed class Profile
{
    private const int MostSampled = 300;

    // From one row to the next a price mostly stays within this factor. Returns, even positive ones, do not.
    private const double UsualMove = 1.5;

    // A typical value above this is no return in fractions.
    private const double PriceLevel = 0.5;

    // The mean step over the mean distance from the mean: 1.41 for independent draws, and far less for a walk.
    private const double Independent = 1.15;

    private readonly double[] sample;

    public Profile(PanelColumn column)
    {
        Column = column;
        sample = FirstValues(column.Values);
        Least = column.Least;
        IsConstant = !Array.Exists(column.Values, value => value > Least);
        int calm = 0;
        int moves = 0;
        int positive = 0;
        double steps = 0;
        double spread = 0;
        Mean = sample.Length > 0 ? TensorPrimitives.Sum<double>(sample) / sample.Length : 0;
        double before = double.NaN;
        for (int i = 0; i < sample.Length; i++)
        {
            double value = sample[i];
            steps += i > 0 ? Math.Abs(value - sample[i - 1]) : 0;
            spread += Math.Abs(value - Mean);
            if (value > 0)
            {
                calm += value < before * UsualMove && before < value * UsualMove ? 1 : 0;
                moves += positive++ > 0 && value != before ? 1 : 0;
                before = value;
            }
        }

        // A price column may hold a few zeros or negative numbers, as mistakes to be pointed out.
        bool isPositive =
            Least > 0 || (sample.Length >= 5 && sample.Length - positive <= Math.Max(1, sample.Length / 10));
        IsLevel = isPositive && calm >= 0.7 * (positive - 1);
        IsPriceLike = IsLevel && ShareAbove(PriceLevel) > 0.5;
        Wanders = IsLevel && moves >= 4;
        IsMemoryless = steps * sample.Length > Independent * spread * (sample.Length - 1);
    }

    public PanelColumn Column { get; }

    public int Count => sample.Length;

    public double Least { get; }

    public double Mean { get; }

    public bool IsConstant { get; }

    /// <summary>Positive, and moving in small steps.</summary>
    public bool IsLevel { get; }

    /// <summary>A level, and too large for a return.</summary>
    public bool IsPriceLike { get; }

    /// <summary>A level that takes many values, unlike the coupon of a bond that may default.</summary>
    public bool Wanders { get; }

    /// <summary>Each value is as far from the one before as from any other.</summary>
    public bool IsMemoryless { get; }

    public double ShareAbove(double size)
    {
        int count = 0;
        foreach (double value in sample)
        {
            count += Math.Abs(value) > size ? 1 : 0;
        }

        return sample.Length == 0 ? 0 : (double)count / sample.Length;
    }

    private static double[] FirstValues(double[] values)
    {
        double[] first = new double[Math.Min(values.Length, MostSampled)];
        int count = 0;
        for (int row = 0; row < values.Length && count < first.Length; row++)
        {
            first[count] = values[row];
            count += double.IsNaN(values[row]) ? 0 : 1;
        }

        Array.Resize(ref first, count);
        return first;
    }
}
