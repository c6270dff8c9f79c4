namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>The rows of a region as kinks: one for an equation, and otherwise one for each finite limit.</summary>
internal sealed class RowKinks
{
    private readonly List<(int Row, int Sign)> origins = [];
    private readonly int rowCount;

    /// <param name="rows">The rows.</param>
    /// <param name="before">Those of the last solve, whose prices are kept. Only the last row may differ.</param>
    public RowKinks(Row[] rows, RowKinks? before)
    {
        rowCount = rows.Length;
        for (int i = 0; i < rows.Length; i++)
        {
            bool isEquation = rows[i].Min == rows[i].Max;
            Add(i, 1, rows[i].Coefficients, rows[i].Max, isEquation);
            if (!isEquation)
            {
                Add(i, -1, rows[i].Coefficients, rows[i].Min, isEquation);
            }
        }

        foreach ((Kink kink, Kink old) in Kinks.Zip(before?.Kinks ?? []))
        {
            kink.Price = old.Price;
            kink.IsHeld |= old.IsHeld;
        }
    }

    public List<Kink> Kinks { get; } = [];

    /// <summary>The rise in the objective per unit rise in each row's limit, times a unit.</summary>
    public double[] Prices(double unit)
    {
        double[] prices = new double[rowCount];
        foreach ((Kink kink, (int row, int sign)) in Kinks.Zip(origins))
        {
            prices[row] -= sign * kink.Price * unit;
        }

        return prices;
    }

    private void Add(int row, int sign, double[] coefficients, double limit, bool isEquation)
    {
        if (double.IsFinite(limit))
        {
            double[] normal = new double[coefficients.Length + 1];
            Kernels.AddScaled(sign, coefficients, normal);
            double least = isEquation ? double.NegativeInfinity : 0;
            Kinks.Add(new Kink(normal, sign * limit) { Least = least, IsHeld = isEquation });
            origins.Add((row, sign));
        }
    }
}
