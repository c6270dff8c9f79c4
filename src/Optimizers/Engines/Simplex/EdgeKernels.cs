using System.Numerics;
using System.Runtime.InteropServices;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The passes over all edges of a basis. They take four edges side by side, which shares the loads of the other vector
/// and keeps four sums in flight. That vector is a whole number of machine vectors long, and no edge is shorter.
/// </summary>
internal static class EdgeKernels
{
    private static nuint Width => (nuint)Vector<double>.Count;

    /// <summary>From each edge, takes <paramref name="pivot"/> times the edge's product with the row.</summary>
    public static void Eliminate(ReadOnlySpan<double[]> edges, ReadOnlySpan<double> row, ReadOnlySpan<double> pivot)
    {
        int i = 0;
        for (; i + 4 <= edges.Length; i += 4)
        {
            EliminateInFour(edges.Slice(i, 4), row, pivot[..row.Length]);
        }

        foreach (double[] edge in edges[i..])
        {
            Kernels.AddScaled(-Kernels.Dot(row, edge), pivot, edge);
        }
    }

    /// <summary>Writes the product of each edge with the gradient, and with itself.</summary>
    public static void Measure(
        ReadOnlySpan<double[]> edges,
        ReadOnlySpan<double> gradient,
        Span<double> slopes,
        Span<double> squares
    )
    {
        int i = 0;
        for (; i + 4 <= edges.Length; i += 4)
        {
            MeasureFour(edges.Slice(i, 4), gradient, slopes.Slice(i, 4), squares.Slice(i, 4));
        }

        for (; i < edges.Length; i++)
        {
            slopes[i] = Kernels.Dot(gradient, edges[i]);
            squares[i] = Kernels.Dot(edges[i].AsSpan(0, gradient.Length), edges[i]);
        }
    }

    private static ref double Start(double[] edge, int length) =>
        ref MemoryMarshal.GetReference(edge.AsSpan(0, length));

    private static void EliminateInFour(
        ReadOnlySpan<double[]> four,
        ReadOnlySpan<double> row,
        ReadOnlySpan<double> pivot
    )
    {
        ref double a = ref Start(four[0], row.Length);
        ref double b = ref Start(four[1], row.Length);
        ref double c = ref Start(four[2], row.Length);
        ref double d = ref Start(four[3], row.Length);
        ref double x = ref MemoryMarshal.GetReference(row);
        Vector<double> ofA = default;
        Vector<double> ofB = default;
        Vector<double> ofC = default;
        Vector<double> ofD = default;
        for (nuint j = 0; j < (nuint)row.Length; j += Width)
        {
            Vector<double> by = Vector.LoadUnsafe(ref x, j);
            ofA = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, j), by, ofA);
            ofB = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref b, j), by, ofB);
            ofC = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref c, j), by, ofC);
            ofD = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref d, j), by, ofD);
        }

        ofA = new Vector<double>(-Vector.Sum(ofA));
        ofB = new Vector<double>(-Vector.Sum(ofB));
        ofC = new Vector<double>(-Vector.Sum(ofC));
        ofD = new Vector<double>(-Vector.Sum(ofD));
        x = ref MemoryMarshal.GetReference(pivot);
        for (nuint j = 0; j < (nuint)row.Length; j += Width)
        {
            Vector<double> by = Vector.LoadUnsafe(ref x, j);
            Vector.MultiplyAddEstimate(ofA, by, Vector.LoadUnsafe(ref a, j)).StoreUnsafe(ref a, j);
            Vector.MultiplyAddEstimate(ofB, by, Vector.LoadUnsafe(ref b, j)).StoreUnsafe(ref b, j);
            Vector.MultiplyAddEstimate(ofC, by, Vector.LoadUnsafe(ref c, j)).StoreUnsafe(ref c, j);
            Vector.MultiplyAddEstimate(ofD, by, Vector.LoadUnsafe(ref d, j)).StoreUnsafe(ref d, j);
        }
    }

    private static void MeasureFour(
        ReadOnlySpan<double[]> four,
        ReadOnlySpan<double> gradient,
        Span<double> slopes,
        Span<double> squares
    )
    {
        ref double a = ref Start(four[0], gradient.Length);
        ref double b = ref Start(four[1], gradient.Length);
        ref double c = ref Start(four[2], gradient.Length);
        ref double d = ref Start(four[3], gradient.Length);
        ref double g = ref MemoryMarshal.GetReference(gradient);
        Vector<double> slopeA = default;
        Vector<double> slopeB = default;
        Vector<double> slopeC = default;
        Vector<double> slopeD = default;
        Vector<double> squareA = default;
        Vector<double> squareB = default;
        Vector<double> squareC = default;
        Vector<double> squareD = default;
        for (nuint j = 0; j < (nuint)gradient.Length; j += Width)
        {
            Vector<double> by = Vector.LoadUnsafe(ref g, j);
            Vector<double> next = Vector.LoadUnsafe(ref a, j);
            slopeA = Vector.MultiplyAddEstimate(next, by, slopeA);
            squareA = Vector.MultiplyAddEstimate(next, next, squareA);
            next = Vector.LoadUnsafe(ref b, j);
            slopeB = Vector.MultiplyAddEstimate(next, by, slopeB);
            squareB = Vector.MultiplyAddEstimate(next, next, squareB);
            next = Vector.LoadUnsafe(ref c, j);
            slopeC = Vector.MultiplyAddEstimate(next, by, slopeC);
            squareC = Vector.MultiplyAddEstimate(next, next, squareC);
            next = Vector.LoadUnsafe(ref d, j);
            slopeD = Vector.MultiplyAddEstimate(next, by, slopeD);
            squareD = Vector.MultiplyAddEstimate(next, next, squareD);
        }

        slopes[3] = Vector.Sum(slopeD);
        slopes[2] = Vector.Sum(slopeC);
        slopes[1] = Vector.Sum(slopeB);
        slopes[0] = Vector.Sum(slopeA);
        squares[3] = Vector.Sum(squareD);
        squares[2] = Vector.Sum(squareC);
        squares[1] = Vector.Sum(squareB);
        squares[0] = Vector.Sum(squareA);
    }
}
