namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>Puts a point back on the kinks that a vertex holds, from which rounding and the shifts keep it.</summary>
internal sealed class HeldKinks(Vertex vertex)
{
    private readonly double[] correction = new double[vertex.Matrix.RowLength];

    /// <summary>Moves x along the edges until every held kink has its value again.</summary>
    public void Restore(double[] x, bool shifted)
    {
        Basis basis = vertex.Basis;
        KinkMatrix matrix = vertex.Matrix;
        Span<double> move = correction.AsSpan(0, basis.Width);
        move.Clear();
        for (int i = 0; i < basis.Size; i++)
        {
            int kink = basis.Kinks[i];
            double wanted = vertex.Values[kink];
            if (kink < matrix.ScenarioCount)
            {
                wanted = shifted ? -matrix.Shift(kink) : 0;
            }

            Kernels.AddScaled(wanted - Kernels.Dot(matrix.Row(kink), x), basis.Edge(i), move);
        }

        for (int j = 0; j < basis.Size; j++)
        {
            x[basis.Variables[j]] += move[j];
        }
    }

    /// <summary>
    /// The vertex's point without the shifts, or with them where leaving them out would break a limit.
    /// </summary>
    public double[] Unshifted()
    {
        double[] x = [.. vertex.X];
        Restore(x, shifted: false);
        if (!IsWithinLimits(x))
        {
            Restore(x, shifted: true);
        }

        return x;
    }

    private bool IsWithinLimits(double[] x)
    {
        foreach (int j in vertex.Basis.Variables)
        {
            bool isOutside = x[j] < vertex.Lower[j] - Tolerance.Snap || x[j] > vertex.Upper[j] + Tolerance.Snap;
            if (isOutside && j != vertex.Matrix.Threshold)
            {
                return false;
            }
        }

        foreach (Row row in vertex.Rows)
        {
            double value = Kernels.Dot(row.Coefficients, x);
            bool isWithin = value >= row.Min - Tolerance.Feasibility && value <= row.Max + Tolerance.Feasibility;
            if (!isWithin)
            {
                return false;
            }
        }

        return true;
    }
}
