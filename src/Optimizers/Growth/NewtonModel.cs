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
    private readonly double[] ridge;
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
    /// <param name="pull">A typical pull, which sets the scale where the curvature is slight.</param>
    public NewtonModel(ScenarioSet scenarios, Region region, int[] assets, double[] weights, double[] feasible, double[] curvatures, double[] pull)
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
        double[][] hessian = Gram.Of(columns, centres, curvatures);
        double[] gradient = new double[assets.Length];
        Gradient(pull, TensorPrimitives.Sum<double>(pull) - 1, 1, gradient);
        double scale = Math.Max(hessian.Select((row, k) => row[k] / assets.Length).Sum(), Kernels.Largest(gradient));

        // Duplicate assets, or fewer scenarios than assets, leave flat directions, along which rounding must not send the step.
        ridge = new double[assets.Length];
        for (int k = 0; k < assets.Length; k++)
        {
            hessian[k][k] += ridge[k] = 10 * Tolerance.Curvature * (scale + hessian[k][k]);
        }

        program = new QuadraticProgram(hessian, scale, steps, Steps(feasible));
    }

    public double[] RowPrices => Array.ConvertAll(program.Prices, price => price * program.Scale);

    /// <summary>The error that the added curvature leaves in the step's dual solution.</summary>
    public double Drag => ridge.Select((added, k) => added * Math.Abs(program.X[k])).Sum();

    public void Solve(double[] pull, CancellationToken token)
    {
        double excess = TensorPrimitives.Sum<double>(pull) - 1;
        level = excess / totalCurvature;
        Gradient(pull, excess, program.Scale, program.Linear);
        program.Minimise(token);
    }

    /// <summary>Writes dz for every scenario and returns dR.</summary>
    public double Changes(double[] changes) => Changes(program.X, level, changes);

    /// <summary>The same per unit by which <paramref name="rates"/> are added to the pull, while the same limits bind.</summary>
    public double Response(double[] rates, double[] changes)
    {
        double total = TensorPrimitives.Sum<double>(rates);
        double[] gradient = new double[program.X.Length], direction = new double[program.X.Length];
        Gradient(rates, total, program.Scale, gradient);
        program.Sensitivity(gradient, direction, new double[program.Prices.Length]);
        return Changes(direction, total / totalCurvature, changes);
    }

    public void Move(double[] weights, double length)
    {
        for (int k = 0; k < assets.Length; k++)
        {
            weights[assets[k]] += length * program.X[k];
        }
    }

    private double Changes(double[] step, double levelChange, double[] changes)
    {
        double wealthChange = levelChange - Kernels.Dot(centres, step);
        Array.Fill(changes, wealthChange);
        for (int k = 0; k < columns.Length; k++)
        {
            if (step[k] != 0)
            {
                Kernels.AddScaled(step[k], columns[k], changes);
            }
        }

        return wealthChange;
    }

    private void Gradient(double[] pull, double centreFactor, double scale, double[] gradient)
    {
        for (int k = 0; k < columns.Length; k++)
        {
            gradient[k] = ((centreFactor * centres[k]) - TensorPrimitives.Dot<double>(columns[k], pull)) / scale;
        }
    }
}
