using System.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// The kinks that a step holds at 0, with the factors of Goldfarb and Idnani: a basis J with <c>JᵀHJ = I</c>, in which
/// the held slopes N are a triangle, <c>JᵀN = [R; 0]</c>. So the last vectors of J span the moves that keep every held
/// kink. A change costs the square of the number of variables.
/// </summary>
internal sealed class HeldKinks
{
    // A kink with less than this share of its length outside the span of the held ones depends on them.
    private const double LeastShare = 1e-11;

    private readonly double[][] basis;

    // The columns of R.
    private readonly List<double[]> triangle = [];
    private readonly List<Kink> kinks = [];
    private readonly double[] work;

    /// <exception cref="SolveFailedException">The Hessian is not positive definite.</exception>
    public HeldKinks(double[][] hessian)
    {
        int size = hessian.Length;
        var cholesky = new GrowingCholesky(size);
        work = new double[size];
        basis = new double[size][];
        for (int i = 0; i < size; i++)
        {
            hessian[i].CopyTo(work, 0);
            cholesky.Forward(work);
            double pivot = work[i] - Kernels.Dot(work.AsSpan(0, i), work);
            cholesky.Append(work, pivot > 0 ? pivot : throw new SolveFailedException("a step has no curvature"));

            // With H = LLᵀ, the basis starts as the columns of L⁻ᵀ.
            basis[i] = new double[size];
            basis[i][i] = 1;
            cholesky.Backward(basis[i]);
        }
    }

    public int Count => kinks.Count;

    public Kink this[int position] => kinks[position];

    /// <summary>Writes Jᵀ times a vector.</summary>
    public void Transform(double[] vector, double[] coordinates)
    {
        int i = 0;
        for (; i + 4 <= basis.Length; i += 4)
        {
            FourColumns.Dot(basis.AsSpan(i, 4), vector, coordinates.AsSpan(i, 4));
        }

        for (; i < basis.Length; i++)
        {
            coordinates[i] = Kernels.Dot(basis[i], vector);
        }
    }

    /// <summary>Adds a multiple of J times some coordinates, from one position on, to a vector.</summary>
    public void AddMove(double factor, double[] coordinates, int from, double[] vector)
    {
        for (int i = from; i < basis.Length; i++)
        {
            Kernels.AddScaled(factor * coordinates[i], basis[i], vector);
        }
    }

    /// <summary>
    /// The squared length of the part of some coordinates that the held kinks leave free; 0 if that is only rounding.
    /// </summary>
    public double FreeSquare(double[] coordinates)
    {
        ReadOnlySpan<double> free = coordinates.AsSpan(Count);
        double square = Kernels.Dot(free, free);
        return square > LeastShare * LeastShare * Kernels.Dot(coordinates, coordinates) ? square : 0;
    }

    /// <summary>Replaces the first <see cref="Count"/> entries of x by R⁻¹x.</summary>
    public void Backward(double[] x)
    {
        for (int i = Count - 1; i >= 0; i--)
        {
            x[i] /= triangle[i][i];
            Kernels.AddScaled(-x[i], triangle[i].AsSpan(0, i), x);
        }
    }

    /// <summary>Replaces the first <see cref="Count"/> entries of x by R⁻ᵀx.</summary>
    public void Forward(double[] x)
    {
        for (int i = 0; i < Count; i++)
        {
            x[i] = (x[i] - Kernels.Dot(x.AsSpan(0, i), triangle[i])) / triangle[i][i];
        }
    }

    /// <summary>Holds one more kink, given Jᵀ times its slopes, which must have a free part.</summary>
    public void Add(Kink kink, double[] coordinates)
    {
        // A Householder reflection of the free vectors, with the normal v, turns that part onto the first of them.
        int first = Count;
        double[] column = [.. coordinates];
        double diagonal = -Math.CopySign(Math.Sqrt(FreeSquare(column)), column[first]);
        column[first] -= diagonal;
        Array.Clear(work);
        AddMove(1 / (diagonal * column[first]), column, first, work);
        for (int i = first; i < basis.Length; i++)
        {
            Kernels.AddScaled(column[i], work, basis[i]);
        }

        column[first] = diagonal;
        triangle.Add(column);
        kinks.Add(kink);
        kink.IsHeld = true;
    }

    /// <summary>Lets go of a kink. Givens rotations clear what then sticks out of the triangle.</summary>
    public void RemoveAt(int position)
    {
        kinks[position].IsHeld = false;
        kinks.RemoveAt(position);
        triangle.RemoveAt(position);
        for (int i = position; i < Count; i++)
        {
            double[] column = triangle[i];
            double length = Math.Sqrt((column[i] * column[i]) + (column[i + 1] * column[i + 1]));
            double cos = column[i] / length;
            double sin = column[i + 1] / length;
            for (int later = i; later < Count; later++)
            {
                Rotate(cos, sin, ref triangle[later][i], ref triangle[later][i + 1]);
            }

            Rotate(cos, sin, basis[i], basis[i + 1]);
        }
    }

    private static void Rotate(double cos, double sin, ref double x, ref double y)
    {
        double first = (cos * x) + (sin * y);
        y = (cos * y) - (sin * x);
        x = first;
    }

    private static void Rotate(double cos, double sin, double[] x, double[] y)
    {
        int j = 0;
        for (; j + Vector<double>.Count <= x.Length; j += Vector<double>.Count)
        {
            var first = new Vector<double>(x, j);
            var second = new Vector<double>(y, j);
            ((cos * first) + (sin * second)).CopyTo(x, j);
            ((cos * second) - (sin * first)).CopyTo(y, j);
        }

        for (; j < x.Length; j++)
        {
            Rotate(cos, sin, ref x[j], ref y[j]);
        }
    }
}
