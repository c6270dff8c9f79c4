using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Quadratic;

namespace PortfolioOpt.Optimizers.Growth;

/// <summary>
/// The quadratic model of one Newton step in some assets and the wealth R:
/// <c>min dR - Σ pull · dz + ½ Σ curvature · dz²</c> with <c>dz = dR + returns · dw</c>, within the constraints.
/// Centring the returns on their curvature-weighted means separates R from the weights.
/// </summary>
internal sealed class NewtonModel
{
    private readonly int[] assets;
    private readonly double[][] columns;
    private readonly double[] centres;
    private readonly double totalCurvature;
    private readonly QuadraticProgram program;

    // The step in R + centres · w.
    private double level;

    /// <param name="scenarios">The returns.</param>
    /// <param name="region">The constraints on the new weights.</param>
    /// <param name="assets">The assets that may move.</param>
    /// <param name="weights">The point from which the step starts.</param>
    /// <param name="feasible">Weights in the region that differ from that point only in those assets.</param>
    /// <param name="curvatures">One per scenario. Overwritten.</param>
    public NewtonModel(ScenarioSet scenarios, Region region, int[] assets, double[] weights, double[] feasible, double[] curvatures)
    {
        this.assets = assets;
        columns = Array.ConvertAll(assets, j => scenarios.Columns[j]);
        totalCurvature = TensorPrimitives.Sum<double>(curvatures);
        centres = Array.ConvertAll(columns, column => TensorPrimitives.Dot<double>(column, curvatures) / totalCurvature);
        TensorPrimitives.Sqrt<double>(curvatures, curvatures);

        double[] Steps(double[] to) => Array.ConvertAll(assets, j => to[j] - weights[j]);
        Row StepRow(Row row)
        {
            double value = Kernels.Dot(row.Coefficients, weights);
            return new Row(Array.ConvertAll(assets, j => row.Coefficients[j]), row.Min - value, row.Max - value);
        }

        var steps = new Region(Steps(region.Lower), Steps(region.Upper), Array.ConvertAll(region.Rows, StepRow));
        program = new QuadraticProgram(Gram.Of(columns, centres, curvatures), steps, Steps(feasible));
    }

    public double[] RowPrices => Array.ConvertAll(program.Prices, price => price * program.Scale);

    public void Solve(double[] pull, CancellationToken token)
    {
        double excess = TensorPrimitives.Sum<double>(pull) - 1;
        level = excess / totalCurvature;
        Gradient(pull, excess, program.Linear);
        if (!program.Minimise(token))
        {
            throw new SolveFailedException("a Newton step had no limit");
        }
    }

    /// <summary>The rise in Σ rates · dz per unit by which the rates are added to the pull, while the same limits bind.</summary>
    public double Response(double[] rates)
    {
        double total = TensorPrimitives.Sum<double>(rates);
        double[] gradient = new double[program.X.Length], direction = new double[program.X.Length];
        Gradient(rates, total, gradient);
        program.Sensitivity(gradient, direction, new double[program.Prices.Length]);
        return (total * total / totalCurvature) + Math.Max(0, -program.Scale * Kernels.Dot(gradient, direction));
    }

    /// <summary>Writes dz for every scenario and returns dR.</summary>
    public double Changes(double[] changes)
    {
        double wealthChange = level - Kernels.Dot(centres, program.X);
        Array.Fill(changes, wealthChange);
        for (int k = 0; k < columns.Length; k++)
        {
            if (program.X[k] != 0)
            {
                Kernels.AddScaled(program.X[k], columns[k], changes);
            }
        }

        return wealthChange;
    }

    public void Move(double[] weights, double length)
    {
        for (int k = 0; k < assets.Length; k++)
        {
            weights[assets[k]] += length * program.X[k];
        }
    }

    private void Gradient(double[] pull, double centreFactor, double[] gradient)
    {
        for (int k = 0; k < columns.Length; k++)
        {
            gradient[k] = ((centreFactor * centres[k]) - TensorPrimitives.Dot<double>(columns[k], pull)) / program.Scale;
        }
    }
}
