using System.Numerics;
using System.Numerics.Tensors;

namespace PortfolioOpt.Data;

/// <summary>
/// The values of a column, of which the last may be kept apart. Prices give one return fewer than there are prices, so
/// an array of all but the last can become the returns, and a large history needs no second matrix.
/// </summary>
/// <param name="Stored">All values, or all but the last.</param>
/// <param name="LastApart">The last value, if it is not in the array.</param>
internal readonly record struct ColumnValues(double[] Stored, double? LastApart = null)
{
    private const int LongColumn = 1_000;

    public int Count => Stored.Length + (LastApart is null ? 0 : 1);

    public double this[int row] => row == Stored.Length && LastApart is double last ? last : Stored[row];

    /// <summary>The values in the first slots of a series, which gives them up.</summary>
    public static ColumnValues Take(Series series, int count)
    {
        if (!series.HasLastApart || count < 2)
        {
            return new ColumnValues(series.Values.Take(count));
        }

        double last = series.Values[count - 1];
        return new ColumnValues(series.Values.Take(count - 1), last);
    }

    /// <summary>The same values in one array.</summary>
    public ColumnValues Joined() => LastApart is double last ? new ColumnValues([.. Stored, last]) : this;

    /// <summary>NaN if a value is NaN.</summary>
    public double Minimum() => Math.Min(TensorPrimitives.Min<double>(Stored), LastApart ?? double.PositiveInfinity);

    /// <summary>A copy of some rows, with the last apart if it is here.</summary>
    public ColumnValues Pick(int[] rows)
    {
        bool keepsLastApart = LastApart is not null && rows.Length > 1;
        double[] picked = GC.AllocateUninitializedArray<double>(rows.Length - (keepsLastApart ? 1 : 0));
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = this[rows[i]];
        }

        return new ColumnValues(picked, keepsLastApart ? this[rows[^1]] : null);
    }

    /// <summary>The returns of two or more prices, which may overwrite them.</summary>
    public double[] IntoReturns()
    {
        // Pinned, because the collector would otherwise copy hundreds of long columns as they age.
        double[] returns = LastApart is null
            ? GC.AllocateUninitializedArray<double>(Count - 1, pinned: Count > LongColumn)
            : Stored;

        // Each price is read before a return takes its place.
        int t = 0;
        for (; t + Vector<double>.Count < Stored.Length; t += Vector<double>.Count)
        {
            Vector<double> growth = new Vector<double>(Stored, t + 1) / new Vector<double>(Stored, t);
            (growth - Vector<double>.One).CopyTo(returns, t);
        }

        for (; t < returns.Length; t++)
        {
            returns[t] = (this[t + 1] / this[t]) - 1;
        }

        return returns;
    }
}
