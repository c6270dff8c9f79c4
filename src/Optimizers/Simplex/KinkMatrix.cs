using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Model;

namespace PortfolioOpt.Optimizers.Simplex;

/// <summary>
/// The linear functions at whose limits the objective bends. Variables are the weights and then the threshold z.
/// Kinks are the scenarios, with the value loss - z, and then the rows. The matrix is kept by variable and by kink,
/// so that every inner loop is contiguous; each vector is copied when first used, and most never are.
/// </summary>
internal sealed class KinkMatrix
{
    private readonly double[][] returns = [];
    private readonly double[] origins = [];
    private readonly double lossPerReturn;
    private readonly double[]?[] byVariable;
    private readonly double[]?[] byKink;

    /// <param name="region">The bounds and rows. A row may have one more coefficient, that of z.</param>
    /// <param name="scenarios">The scenarios.</param>
    /// <param name="returnScale">The size of a return that counts as 1.</param>
    /// <param name="centred">Whether losses are measured from each asset's mean.</param>
    public KinkMatrix(Region region, ScenarioSet scenarios, double returnScale, bool centred = false)
        : this(region, scenarios.Count) =>
        (returns, lossPerReturn, origins) = (scenarios.Columns, -1 / returnScale, centred ? scenarios.Means.Values.ToArray() : new double[region.AssetCount]);

    /// <summary>A matrix whose scenarios, if any, are all 0 until <see cref="Replace"/> fills them.</summary>
    public KinkMatrix(Region region, int scenarioCount = 0)
    {
        (Region, ScenarioCount) = (region, scenarioCount);
        byVariable = new double[region.AssetCount + 1][];
        byKink = new double[ScenarioCount + region.Rows.Length][];

        // Fixed pseudo-random shifts part tied scenarios, so that steps between them have a length and cannot cycle.
        Shifts = new double[ColumnLength];
        ulong state = 0;
        for (int s = 0; s < ScenarioCount; s++)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            Shifts[s] = Tolerance.Perturbation * (long)(state >> 11) / (1L << 53);
        }
    }

    public Region Region { get; }

    public int ScenarioCount { get; }

    public int RowCount => Region.Rows.Length;

    public int VariableCount => byVariable.Length;

    /// <summary>The number of the variable z.</summary>
    public int Threshold => Region.AssetCount;

    public int ColumnLength => Kernels.Padded(byKink.Length);

    public int RowLength => Kernels.Padded(byVariable.Length);

    /// <summary>The constant term of each kink.</summary>
    public double[] Shifts { get; }

    /// <summary>The coefficient of one variable in every kink.</summary>
    public double[] Column(int variable) => byVariable[variable] ??= CopyColumn(variable);

    /// <summary>The coefficient of every variable in one kink.</summary>
    public double[] Row(int kink) => byKink[kink] ??= CopyRow(kink);

    /// <summary>Sets the loss per unit of each weight in one scenario.</summary>
    public void Replace(int scenario, double[] losses)
    {
        losses.CopyTo(Row(scenario), 0);
        for (int j = 0; j < losses.Length; j++)
        {
            Column(j)[scenario] = losses[j];
        }
    }

    private double[] CopyColumn(int variable)
    {
        double[] column = new double[ColumnLength];
        if (variable == Threshold)
        {
            column.AsSpan(0, ScenarioCount).Fill(-1);
        }
        else if (returns.Length > 0)
        {
            TensorPrimitives.Subtract(returns[variable], origins[variable], column);
            TensorPrimitives.Multiply(column, lossPerReturn, column);
        }

        for (int i = 0; i < RowCount; i++)
        {
            column[ScenarioCount + i] = variable < Region.Rows[i].Coefficients.Length ? Region.Rows[i].Coefficients[variable] : 0;
        }

        return column;
    }

    private double[] CopyRow(int kink)
    {
        double[] row = new double[RowLength];
        if (kink >= ScenarioCount)
        {
            Region.Rows[kink - ScenarioCount].Coefficients.CopyTo(row, 0);
            return row;
        }

        for (int j = 0; j < returns.Length; j++)
        {
            row[j] = (returns[j][kink] - origins[j]) * lossPerReturn;
        }

        row[Threshold] = -1;
        return row;
    }
}
