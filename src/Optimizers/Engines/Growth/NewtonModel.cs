using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// The quadratic model of one Newton step in some assets and the wealth R:
/// <c>min dR - Σ pull · dz + ½ Σ curvature · dz²</c> with <c>dz = dR + returns · dw</c>, within the constraints.
/// Centring the returns on their curvature-weighted means separates R from the weights.
/// </summary>
internal sealed class NewtonModel
{
    private readonly double[][] columns;
    private readonly double[] centres;
    private readonly double totalCurvature;
    private readonly int threads;

    // The step in R + centres · w.
    private double level;

    /// <summary>
    /// Builds and solves the model. The curvatures, one per scenario, are overwritten; see <see cref="StepProgram"/>
    /// for the rest.
    /// </summary>
    public NewtonModel(
        ResolvedProblem problem,
        Region region,
        int[] assets,
        double[] weights,
        double[] feasible,
        double[] curvatures,
        double[] pull,
        CancellationToken token
    )
    {
        columns = Array.ConvertAll(assets, j => problem.Scenarios.Columns[j]);
        threads = problem.Source.Options.Threads;
        totalCurvature = TensorPrimitives.Sum<double>(curvatures);
        centres = Array.ConvertAll(Weighted(curvatures), sum => sum / totalCurvature);
        TensorPrimitives.Sqrt<double>(curvatures, curvatures);
        double[] gradient = Gradient(pull, TensorPrimitives.Sum<double>(pull) - 1, out level);
        Program = new StepProgram(
            region,
            assets,
            weights,
            feasible,
            Gram.Of(columns, centres, curvatures, threads),
            gradient
        );
        Program.Solve(gradient, token);
    }

    public StepProgram Program { get; }

    public void Solve(double[] pull, CancellationToken token) =>
        Program.Solve(Gradient(pull, TensorPrimitives.Sum<double>(pull) - 1, out level), token);

    /// <summary>Writes dz for every scenario and returns dR.</summary>
    public double Changes(double[] changes) => Changes(Program.Step, level, changes);

    /// <summary>
    /// The same per unit by which <paramref name="rates"/> are added to the pull, while the same limits bind.
    /// </summary>
    public double Response(double[] rates, double[] changes) =>
        Changes(
            Program.Response(Gradient(rates, TensorPrimitives.Sum<double>(rates), out double levelRate)),
            levelRate,
            changes
        );

    private double Changes(ReadOnlySpan<double> step, double levelChange, double[] changes)
    {
        double wealthChange = levelChange - Kernels.Dot(centres, step);
        Array.Fill(changes, wealthChange);
        Products.AddColumns(columns, step[..columns.Length].ToArray(), changes, changes.Length, threads);
        return wealthChange;
    }

    private double[] Gradient(double[] pull, double pullOnWealth, out double levelChange)
    {
        levelChange = pullOnWealth / totalCurvature;
        return [.. Weighted(pull).Zip(centres, (sum, centre) => (pullOnWealth * centre) - sum)];
    }

    private double[] Weighted(double[] weights)
    {
        double[] sums = new double[columns.Length];
        Products.AddRows(columns, weights, sums, threads);
        return sums;
    }
}
