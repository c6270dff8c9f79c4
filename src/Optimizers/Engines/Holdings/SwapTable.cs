namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// A quadratic g·d + ½dᵀGd in the changes d of some holdings and of the entrants that may join them, one at a time.
/// Columns are the holdings and then the entrants. <see cref="Eliminate"/> lets the holdings adjust freely. With P the
/// inverse of G on the holdings, an entrant j is then hedged by u = P · G[held, j].
/// </summary>
internal sealed class SwapTable
{
    private readonly int[] pieces;
    private readonly double[] gathered;
    private readonly List<double[]> linearRows = [];

    /// <param name="covariance">The matrix at which G starts.</param>
    /// <param name="pieces">The piece of each column.</param>
    /// <param name="held">How many of them are holdings.</param>
    public SwapTable(CovarianceRows covariance, int[] pieces, int held)
    {
        this.pieces = pieces;
        gathered = new double[pieces.Length];
        Rows = Array.ConvertAll(pieces[..held], piece => Gather(covariance.Of(piece), new double[pieces.Length]));
        Curvatures = Gather(covariance.Variances, new double[pieces.Length]);
    }

    /// <summary>The row of G for each holding. After the elimination, its row of P and then of each u.</summary>
    public double[][] Rows { get; }

    /// <summary>For an entrant, G[j, j]. After the elimination, the part of that which is not hedged.</summary>
    public double[] Curvatures { get; }

    /// <summary>
    /// Adds a linear function x of the pieces, and returns its row. The elimination turns that into -xP on the holdings
    /// and x[j] - x·u on the entrants.
    /// </summary>
    public double[] AddLinear(double[] perPiece)
    {
        linearRows.Add(Gather(perPiece, new double[pieces.Length]));
        return linearRows[^1];
    }

    /// <summary>Adds ½ · stiffness · (a·d)² to the quadratic, for coefficients a on the pieces.</summary>
    public void AddSpring(double[] perPiece, double stiffness)
    {
        double[] a = Gather(perPiece, gathered);
        for (int i = 0; i < Rows.Length; i++)
        {
            Kernels.AddScaled(stiffness * a[i], a, Rows[i]);
        }

        for (int c = 0; c < a.Length; c++)
        {
            Curvatures[c] += stiffness * a[c] * a[c];
        }
    }

    /// <summary>Gauss-Jordan steps in place, one for each holding.</summary>
    public void Eliminate()
    {
        double[][] all = [.. Rows, .. linearRows];
        for (int pivot = 0; pivot < Rows.Length; pivot++)
        {
            double[] row = Rows[pivot];
            Normalise(row, pivot);
            foreach (double[] other in all)
            {
                if (other != row)
                {
                    double factor = other[pivot];
                    other[pivot] = 0;
                    Kernels.AddScaled(-factor, row, other);
                }
            }
        }
    }

    private void Normalise(double[] row, int pivot)
    {
        double inverse = 1 / row[pivot];
        double[] curvatures = Curvatures;
        row[pivot] = 1;
        for (int c = 0; c < row.Length; c++)
        {
            double scaled = row[c] * inverse;
            curvatures[c] -= row[c] * scaled;
            row[c] = scaled;
        }
    }

    private double[] Gather(double[] perPiece, double[] perColumn)
    {
        for (int c = 0; c < pieces.Length; c++)
        {
            perColumn[c] = perPiece[pieces[c]];
        }

        return perColumn;
    }
}
