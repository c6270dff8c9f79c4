using System.Numerics;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>The ends of a range of numbers, in one pass that has no NaN to look out for.</summary>
internal static class Extremes
{
    /// <summary>The least and the largest of one or more values, none of them NaN.</summary>
    public static (double Least, double Most) Of(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var lows = new Vector<double>(values[0]);
        Vector<double> highs = lows;
        foreach (Vector<double> next in vectors)
        {
            lows = Vector.MinNative(lows, next);
            highs = Vector.MaxNative(highs, next);
        }

        double least = values[0];
        double most = least;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            least = double.MinNative(least, lows[lane]);
            most = double.MaxNative(most, highs[lane]);
        }

        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
        {
            least = double.MinNative(least, value);
            most = double.MaxNative(most, value);
        }

        return (least, most);
    }
}
