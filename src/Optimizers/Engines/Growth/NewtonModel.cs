using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// The quadratic model of one Newton step in some assets and the wealth R:
/// <c>min dR - λ Σ pull · dz + ½ Σ curvature · dz²</c> with <c>dz = dR + returns · dw</c>, within the constraints.
/// Centring the returns on their curvature-weighted means separates R from the weights.
/// </summary>
internal sealed class NewtonModel
{
    private readonly double[][] columns;
    private readonly Curvature curvature;
    private readonly int threads;

    // Σ pull, and for each asset Σ pull · return.
    private readonly double totalPull;
    private readonly double[] pulledReturns;

    private double lambda;

    // The step in the weights when the changes in the returns were last written, and its rise per unit of λ.
    private double[] knownStep = [];
    private double[] stepPerLambda = [];

    /// <summary>
    /// Builds and solves the model, from the pull on each scenario per unit of λ. See <see cref="StepProgram"/> for the
    /// rest.
    /// </summary>
    public NewtonModel(
        ResolvedProblem problem,
        Region region,
        int[] assets,
        double[] weights,
        double[] feasible,
        Curvature curvature,
        double[] pull,
        double lambda,
        CancellationToken token
    )
    {
        this.curvature = curvature;
        this.lambda = lambda;
        columns = Array.ConvertAll(assets, j => problem.Scenarios.Columns[j]);
        threads = problem.Source.Options.Threads;
        totalPull = TensorPrimitives.Sum<double>(pull);
        pulledReturns = new double[assets.Length];
        Products.AddRows(columns, pull, pulledReturns, threads);
        double[] gradient = Gradient(lambda, PullOnWealth);
        Program = new StepProgram(region, assets, weights, feasible, curvature.Hessian, gradient);
        Program.Solve(gradient, token);
    }

    public StepProgram Program { get; }

    /// <summary>The step dR.</summary>
    public double WealthChange => WealthChangeOf(Program.Step, PullOnWealth);

    /// <summary>After <see cref="WriteChanges"/>, the rise in dR per unit of λ.</summary>
    public double WealthPerLambda => WealthChangeOf(stepPerLambda, totalPull);

    // The objective's own dR pulls back by 1.
    private double PullOnWealth => (lambda * totalPull) - 1;

    /// <summary>
    /// Writes returns · dw for every scenario, and its rise per unit of λ while the same limits bind, in one reading of
    /// the returns.
    /// </summary>
    public void WriteChanges(double[] changes, double[] changesPerLambda)
    {
        knownStep = [.. Program.Step];
        stepPerLambda = Program.Response(Gradient(1, totalPull))[..columns.Length];
        Array.Clear(changes);
        Array.Clear(changesPerLambda);
        Products.AddColumns(columns, [knownStep, stepPerLambda], [changes, changesPerLambda], changes.Length, threads);
    }

    /// <summary>Solves the model for another λ, and updates the changes of <see cref="WriteChanges"/>.</summary>
    /// <param name="newLambda">The other λ.</param>
    /// <param name="changes">The changes in the returns.</param>
    /// <param name="changesPerLambda">Their rise per unit of λ; null where its rounding would be felt.</param>
    /// <param name="token">Cancels the solve.</param>
    public void ChangeLambda(double newLambda, double[] changes, double[]? changesPerLambda, CancellationToken token)
    {
        double rise = newLambda - lambda;
        lambda = newLambda;
        Program.Solve(Gradient(lambda, PullOnWealth), token);

        // Unless other limits have come to bind, the step has changed as foreseen, and the returns need not be read.
        double[] surprise = [.. Program.Step];
        Kernels.AddScaled(-1, knownStep, surprise);
        Kernels.AddScaled(-rise, stepPerLambda, surprise);
        if (changesPerLambda is not null && Kernels.Largest(surprise) <= Tolerance.Rounding)
        {
            Kernels.AddScaled(rise, changesPerLambda, changes);
        }
        else
        {
            Array.Clear(changes);
            Products.AddColumns(columns, [.. Program.Step], changes, changes.Length, threads);
        }
    }

    // R + centres · w takes a step that does not depend on the step in the weights.
    private double WealthChangeOf(ReadOnlySpan<double> step, double pullOnWealth) =>
        (pullOnWealth / curvature.Total) - Kernels.Dot(curvature.Centres, step);

    private double[] Gradient(double multiple, double pullOnWealth) =>
        [.. pulledReturns.Zip(curvature.Centres, (sum, centre) => (pullOnWealth * centre) - (multiple * sum))];
}
