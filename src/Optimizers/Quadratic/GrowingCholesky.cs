namespace PortfolioOpt.Optimizers.Quadratic;

/// <summary>The factor L of a matrix M = LLᵀ whose rows and columns come and go one at a time, each in O(k²).</summary>
internal sealed class GrowingCholesky(int capacity)
{
    private readonly double[][] rows = new double[capacity][];
    private readonly (double Cos, double Sin)[] rotations = new (double, double)[capacity];

    public int Size { get; private set; }

    /// <summary>Replaces x by L⁻¹x.</summary>
    public void Forward(Span<double> x)
    {
        for (int i = 0; i < Size; i++)
        {
            x[i] = (x[i] - Kernels.Dot(x[..i], rows[i])) / rows[i][i];
        }
    }

    /// <summary>Replaces x by L⁻ᵀx.</summary>
    public void Backward(Span<double> x)
    {
        for (int i = Size - 1; i >= 0; i--)
        {
            x[i] /= rows[i][i];
            Kernels.AddScaled(-x[i], rows[i].AsSpan(0, i), x);
        }
    }

    /// <summary>Adds a row, from L⁻¹ times the new column of M and the positive remainder of its diagonal entry.</summary>
    public void Append(ReadOnlySpan<double> solved, double pivot)
    {
        double[] row = rows[Size] ??= new double[capacity];
        solved[..Size].CopyTo(row);
        row[Size++] = Math.Sqrt(pivot);
    }

    /// <summary>Removes a row and column. The rows below move up, and Givens rotations clear what sticks out of the triangle.</summary>
    public void Remove(int position)
    {
        Size--;
        for (int i = position; i < Size; i++)
        {
            (rows[i], rows[i + 1]) = (rows[i + 1], rows[i]);
            double[] row = rows[i];
            for (int j = position; j < i; j++)
            {
                (double cos, double sin) = rotations[j];
                (row[j], row[j + 1]) = ((cos * row[j]) + (sin * row[j + 1]), (cos * row[j + 1]) - (sin * row[j]));
            }

            double length = Math.Sqrt((row[i] * row[i]) + (row[i + 1] * row[i + 1]));
            rotations[i] = (row[i] / length, row[i + 1] / length);
            row[i] = length;
        }
    }
}
