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

    // The step in R + centres · w, which does not depend on the step in the weights.
    private double levelStep;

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
        centres = Array.ConvertAll(WeightedReturns(curvatures), sum => sum / totalCurvature);
        TensorPrimitives.Sqrt<double>(curvatures, curvatures);
        double[] gradient = SetPull(pull);
        double[][] hessian = Gram.Of(columns, centres, curvatures, threads);
        Program = new StepProgram(region, assets, weights, feasible, hessian, gradient);
        Program.Solve(gradient, token);
    }

    public StepProgram Program { get; }

    /// <summary>Solves the model again for another pull.</summary>
    public void Solve(double[] pull, CancellationToken token) => Program.Solve(SetPull(pull), token);

    /// <summary>Writes dz for every scenario and returns dR.</summary>
    public double Changes(double[] changes) => Changes(Program.Step, levelStep, changes);

    /// <summary>
    /// The same per unit by which <paramref name="rates"/> are added to the pull, while the same limits bind.
    /// </summary>
    public double Response(double[] rates, double[] changes)
    {
        double rateOnWealth = TensorPrimitives.Sum<double>(rates);
        double[] stepRates = Program.Response(Gradient(rates, rateOnWealth));
        return Changes(stepRates, rateOnWealth / totalCurvature, changes);
    }

    // Solves for the level, and returns the gradient in the weights. The objective's own dR pulls back by 1.
    private double[] SetPull(double[] pull)
    {
        double pullOnWealth = TensorPrimitives.Sum<double>(pull) - 1;
        levelStep = pullOnWealth / totalCurvature;
        return Gradient(pull, pullOnWealth);
    }

    private double Changes(ReadOnlySpan<double> step, double levelChange, double[] changes)
    {
        double wealthChange = levelChange - Kernels.Dot(centres, step);
        Array.Fill(changes, wealthChange);
        Products.AddColumns(columns, step[..columns.Length].ToArray(), changes, changes.Length, threads);
        return wealthChange;
    }

    private double[] Gradient(double[] pull, double pullOnWealth) =>
        [.. WeightedReturns(pull).Zip(centres, (sum, centre) => (pullOnWealth * centre) - sum)];

    // For each asset, Σ weight · return over the scenarios.
    private double[] WeightedReturns(double[] weights)
    {
        double[] sums = new double[columns.Length];
        Products.AddRows(columns, weights, sums, threads);
        return sums;
    }
}
