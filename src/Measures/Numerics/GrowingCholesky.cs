using System.Numerics;
using System.Runtime.Intrinsics;

namespace PortfolioOpt.Measures.Numerics;

/// <summary>
/// The factor L of a matrix M = LLᵀ whose rows and columns come and go one at a time, each in O(k²). Large factors
/// outgrow the caches, so the passes over L take four rows or four vectors at once.
/// </summary>
internal sealed class GrowingCholesky(int capacity)
{
    /// <summary>The number of vectors that <see cref="Forward(ReadOnlySpan{double[]})"/> takes.</summary>
    public const int Batch = 4;

    // The room for further entries with which a row is allocated.
    private const int Spare = 64;

    private readonly double[][] rows = new double[capacity][];
    private readonly (double Cos, double Sin)[] rotations = new (double, double)[capacity];

    public int Size { get; private set; }

    /// <summary>Whether a symmetric matrix is positive definite.</summary>
    public static bool IsDefinite(int size, Func<int, int, double> entry)
    {
        var factor = new GrowingCholesky(size);
        double[][] columns = [.. Enumerable.Range(0, Batch).Select(_ => new double[size])];
        for (int first = 0; first < size; first += Batch)
        {
            int count = Math.Min(Batch, size - first);
            for (int b = 0; b < count; b++)
            {
                for (int i = 0; i <= first + b; i++)
                {
                    columns[b][i] = entry(first + b, i);
                }
            }

            factor.Forward(columns);
            foreach (double[] column in columns.AsSpan(0, count))
            {
                factor.Forward(column, from: first);
                double pivot = column[factor.Size] - Kernels.Dot(column.AsSpan(0, factor.Size), column);
                if (!(pivot > 0))
                {
                    return false;
                }

                factor.Append(column, pivot);
            }
        }

        return true;
    }

    public void Clear() => Size = 0;

    /// <summary>
    /// Replaces x by L⁻¹x, where that is already done for the entries before <paramref name="from"/>.
    /// </summary>
    public void Forward(Span<double> x, int from = 0)
    {
        for (int i = from; i < Size; i++)
        {
            x[i] = (x[i] - Kernels.Dot(x[..i], rows[i])) / rows[i][i];
        }
    }

    /// <summary>Replaces each of four vectors x by L⁻¹x.</summary>
    public void Forward(ReadOnlySpan<double[]> four)
    {
        Span<double> a = four[0].AsSpan(0, Size);
        Span<double> b = four[1].AsSpan(0, Size);
        Span<double> c = four[2].AsSpan(0, Size);
        Span<double> d = four[3].AsSpan(0, Size);
        Span<double> sums = stackalloc double[2 * Batch];

        // Two rows of L at a time: the whole machine vectors in one kernel call, and then the few entries left.
        for (int first = 0; first < Size; first += 2)
        {
            int last = Math.Min(first + 1, Size - 1);
            int whole = first & -Vector<double>.Count;
            Gram.FourByTwo(ref a[0], ref b[0], ref c[0], ref d[0], ref rows[first][0], ref rows[last][0], whole, sums);
            for (int i = first; i <= last; i++)
            {
                for (int k = 0; k < Batch; k++)
                {
                    double[] x = four[k];
                    double head = sums[(Batch * (i - first)) + k];
                    double tail = Kernels.Dot(x.AsSpan(whole..i), rows[i].AsSpan(whole));
                    x[i] = (x[i] - head - tail) / rows[i][i];
                }
            }
        }
    }

    /// <summary>Replaces x by L⁻ᵀx.</summary>
    public void Backward(Span<double> x)
    {
        Span<double> factors = stackalloc double[Batch];
        for (int end = Size; end > 0; end -= Batch)
        {
            int first = Math.Max(end - Batch, 0);
            for (int i = end - 1; i >= first; i--)
            {
                x[i] /= rows[i][i];
                factors[i - first] = -x[i];
                Kernels.AddScaled(-x[i], rows[i].AsSpan(first, i - first), x[first..]);
            }

            if (first > 0)
            {
                FourColumns.Add(rows.AsSpan(first, Batch), factors, 0, x[..first]);
            }
        }
    }

    /// <summary>
    /// Adds a row, from L⁻¹ times the new column of M and the positive remainder of its diagonal entry.
    /// </summary>
    public void Append(ReadOnlySpan<double> solved, double pivot)
    {
        if (rows[Size] is null || rows[Size].Length <= Size)
        {
            rows[Size] = new double[Math.Min(Size + Spare, capacity)];
        }

        solved[..Size].CopyTo(rows[Size]);
        rows[Size][Size] = Math.Sqrt(pivot);
        Size++;
    }

    /// <summary>
    /// Removes a row and column. The rows below move up, and Givens rotations clear what sticks out of the triangle.
    /// </summary>
    /// <param name="position">The row and column.</param>
    /// <param name="solved">Vectors L⁻¹b, which become the same for the new factor and b without that entry.</param>
    public void Remove(int position, ReadOnlySpan<double[]> solved)
    {
        double[] removed = rows[position];
        Size--;
        Array.Copy(rows, position + 1, rows, position, Size - position);
        rows[Size] = removed;
        for (int first = position; first < Size; first += Batch)
        {
            bool isWhole = first + Batch <= Size;
            if (isWhole)
            {
                RotateFour(first, position);
            }

            for (int i = first; i < Math.Min(first + Batch, Size); i++)
            {
                double[] row = rows[i];
                Rotate(row, isWhole ? first : position, i);
                double length = Math.Sqrt((row[i] * row[i]) + (row[i + 1] * row[i + 1]));
                rotations[i] = (row[i] / length, row[i + 1] / length);
                row[i] = length;
            }
        }

        foreach (double[] vector in solved)
        {
            Rotate(vector, position, Size);
        }
    }

    private void Rotate(double[] row, int from, int to)
    {
        for (int j = from; j < to; j++)
        {
            (double cos, double sin) = rotations[j];
            double left = row[j];
            double right = row[j + 1];
            row[j] = (cos * left) + (sin * right);
            row[j + 1] = (cos * right) - (sin * left);
        }
    }

    // Applies the rotations so far to four rows. Along one row each rotation must wait for the one before, so four
    // rows side by side take no longer than one.
    private void RotateFour(int first, int from)
    {
        ReadOnlySpan<(double Cos, double Sin)> turns = rotations.AsSpan(from..first);
        Span<double> a = rows[first].AsSpan(from, turns.Length + 1);
        Span<double> b = rows[first + 1].AsSpan(from, turns.Length + 1);
        Span<double> c = rows[first + 2].AsSpan(from, turns.Length + 1);
        Span<double> d = rows[first + 3].AsSpan(from, turns.Length + 1);
        var carried = Vector256.Create(a[0], b[0], c[0], d[0]);
        for (int j = 0; j < turns.Length; j++)
        {
            (double cos, double sin) = turns[j];
            var next = Vector256.Create(a[j + 1], b[j + 1], c[j + 1], d[j + 1]);
            Vector256<double> done = (carried * cos) + (next * sin);
            carried = (next * cos) - (carried * sin);
            a[j] = done[0];
            b[j] = done[1];
            c[j] = done[2];
            d[j] = done[3];
        }

        a[^1] = carried[0];
        b[^1] = carried[1];
        c[^1] = carried[2];
        d[^1] = carried[3];
    }
}
