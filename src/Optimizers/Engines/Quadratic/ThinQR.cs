namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>Y = QR for a few long vectors, by Gram-Schmidt run twice, in storage that is used again.</summary>
internal sealed class ThinQR(int count, int capacity)
{
    private readonly double[,] r = new double[count, count];

    /// <summary>The columns of Y before <see cref="Factor"/>, and those of Q after it.</summary>
    public double[][] Vectors { get; } = [.. Enumerable.Range(0, count).Select(_ => new double[capacity])];

    public void Factor(int length)
    {
        Array.Clear(r);
        for (int j = 0; j < count; j++)
        {
            Span<double> vector = Vectors[j].AsSpan(0, length);
            for (int pass = 0; pass < 2 * j; pass++)
            {
                int i = pass % j;
                double along = Kernels.Dot(vector, Vectors[i]);
                Kernels.AddScaled(-along, Vectors[i].AsSpan(0, length), vector);
                r[i, j] += along;
            }

            r[j, j] = Math.Sqrt(Kernels.Dot(vector, vector));
            if (r[j, j] is not > 0)
            {
                throw new SolveFailedException("the binding constraints became dependent");
            }

            double inverse = 1 / r[j, j];
            foreach (ref double entry in vector)
            {
                entry *= inverse;
            }
        }
    }

    /// <summary>Finds y such that v = Yy - u has Yᵀv = b. Replaces u by v, and b by y.</summary>
    public void Project(Span<double> u, Span<double> b)
    {
        SolveRTransposed(b);
        foreach (ref double entry in u)
        {
            entry = -entry;
        }

        for (int j = 0; j < count; j++)
        {
            b[j] -= Kernels.Dot(u, Vectors[j]);
            Kernels.AddScaled(b[j], Vectors[j].AsSpan(0, u.Length), u);
        }

        SolveR(b);
    }

    private void SolveRTransposed(Span<double> b)
    {
        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                b[j] -= r[i, j] * b[i];
            }

            b[j] /= r[j, j];
        }
    }

    private void SolveR(Span<double> b)
    {
        for (int j = count - 1; j >= 0; j--)
        {
            for (int i = j + 1; i < count; i++)
            {
                b[j] -= r[j, i] * b[i];
            }

            b[j] /= r[j, j];
        }
    }
}
