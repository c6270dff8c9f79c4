using System.Numerics.Tensors;

namespace PortfolioOpt.Measures;

/// <summary>A vectorised test that numbers are finite.</summary>
internal static class Finite
{
    /// <summary>The position of the first NaN or infinity, or -1.</summary>
    public static int IndexOfNonFinite(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty || TensorPrimitives.IsFiniteAll(values))
        {
            return -1;
        }

        int position = 0;
        while (double.IsFinite(values[position]))
        {
            position++;
        }

        return position;
    }
}
