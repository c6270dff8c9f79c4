using PortfolioOpt.Optimizers.Engines.Quadratic;

namespace PortfolioOpt.Optimizers.Engines.Smooth;

/// <summary>The quadratic program of a Newton step in some assets, within the constraints.</summary>
internal sealed class StepProgram
{
    private readonly int[] assets;

    // The curvature added to each asset's own.
    private readonly double[] ridge;
    private readonly QuadraticProgram program;

    /// <param name="region">The constraints on the new weights.</param>
    /// <param name="assets">The assets that may move.</param>
    /// <param name="weights">The point from which the step starts.</param>
    /// <param name="feasible">Weights in the region that differ from that point only in those assets.</param>
    /// <param name="hessian">The curvature in those assets. A ridge is added to its diagonal in place.</param>
    /// <param name="gradient">
    /// The slope in those assets, which also sets the scale where the curvature is slight.
    /// </param>
    public StepProgram(
        Region region,
        int[] assets,
        double[] weights,
        double[] feasible,
        double[][] hessian,
        double[] gradient
    )
    {
        this.assets = assets;
        double[] Steps(double[] to) => Array.ConvertAll(assets, j => to[j] - weights[j]);
        Row StepRow(Row row)
        {
            double value = Kernels.Dot(row.Coefficients, weights);
            return new Row(Array.ConvertAll(assets, j => row.Coefficients[j]), row.Min - value, row.Max - value);
        }

        // Duplicate assets, or fewer scenarios than assets, leave flat directions, along which rounding must not send
        // the step.
        double scale = Math.Max(hessian.Select((row, k) => row[k] / assets.Length).Sum(), Kernels.Largest(gradient));
        ridge = new double[assets.Length];
        for (int k = 0; k < assets.Length; k++)
        {
            ridge[k] = 10 * Tolerance.Curvature * (scale + hessian[k][k]);
            hessian[k][k] += ridge[k];
        }

        var stepRegion = new Region(Steps(region.Lower), Steps(region.Upper), Array.ConvertAll(region.Rows, StepRow));
        program = new QuadraticProgram(hessian, scale, stepRegion, Steps(feasible));
    }

    public ReadOnlySpan<double> Step => program.X.AsSpan(0, assets.Length);

    public double[] RowPrices => Array.ConvertAll(program.Prices, price => price * program.Scale);

    /// <summary>The error that the added curvature leaves in the step's dual solution.</summary>
    public double RidgeError => ridge.Select((added, k) => added * Math.Abs(program.X[k])).Sum();

    public void Solve(double[] gradient, CancellationToken token)
    {
        for (int k = 0; k < assets.Length; k++)
        {
            program.Linear[k] = gradient[k] / program.Scale;
        }

        ActiveSetMethod.Minimise(program, token);
    }

    /// <summary>The change in the step per unit of this change in the gradient, while the same limits bind.</summary>
    public double[] Response(double[] gradient)
    {
        double[] direction = new double[program.X.Length];
        int rowCount = program.Prices.Length;
        double[] change = [.. gradient.Select(slope => slope / program.Scale), .. new double[rowCount]];
        program.Sensitivity(change, direction, priceRates: new double[rowCount]);
        return direction;
    }

    /// <summary>Adds a multiple of the step to the weights of all assets.</summary>
    public void Move(double[] weights, double length)
    {
        for (int k = 0; k < assets.Length; k++)
        {
            weights[assets[k]] += length * program.X[k];
        }
    }
}
