using Google.OrTools.LinearSolver;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>
/// A piecewise linear measure on GLOP. The program is built once, and each solve starts from the last basis.
/// </summary>
internal sealed class ReferenceEngine : IConvexEngine, IDisposable
{
    // The returns are already scaled, and the default tolerances of 1e-8 are too coarse for the check.
    // A finer primal tolerance than this one makes GLOP take the highest mean for infeasible where means nearly tie.
    // Whether an answer is precise enough is left to the check: GLOP's own test fails sound ones whose mean has a huge
    // price.
    private const string Settings =
        "use_preprocessing:false use_scaling:false primal_feasibility_tolerance:1e-9 "
        + "dual_feasibility_tolerance:1e-11 change_status_to_imprecise:false";

    private readonly ResolvedProblem problem;
    private readonly PortfolioModel model;
    private readonly LinearFormulation formulation;

    public ReferenceEngine(ResolvedProblem problem, LinearForm form, CancellationToken token)
    {
        this.problem = problem;
        model = new PortfolioModel(problem, "GLOP", Settings, token);
        formulation = new LinearFormulation(model, problem.Scenarios);
        try
        {
            form.Write(formulation);
        }
        catch (OperationCanceledException)
        {
            model.Dispose();
            throw;
        }
    }

    public Candidate Solve(double? mean)
    {
        model.SetTarget(mean, exact: true);
        double[] weights = Minimise(meanReward: 0);
        var certificate = new Certificate
        {
            ScenarioWeights = formulation.ScenarioWeights(),
            RowPrices = Array.ConvertAll(model.Rows, row => row.DualValue() * problem.ReturnScale),
            MeanPrice = model.Mean.DualValue() * model.MeanZoom * problem.ReturnScale / problem.MeanScale,
        };
        double folded = certificate.MeanPrice * model.MeanOrigin * problem.MeanScale;
        Budget.Unfold(problem.Region, certificate.RowPrices, folded);
        return new Candidate(Raised(weights, mean), certificate, Engine.OrTools);
    }

    public double[] BreakTie() => Minimise(Tolerance.TieBreak);

    public void Dispose() => model.Dispose();

    // GLOP may miss a target by more than the check allows. A step towards the highest mean makes up for that.
    private double[] Raised(double[] weights, double? target)
    {
        double mean = problem.MeanOf(weights);
        double missing = target - mean ?? 0;
        if (missing > problem.MeanTolerance / 2 && problem.Highest is { } top)
        {
            return Kernels.Mix(weights, top, Math.Min(missing / (problem.HighestMean - mean), 1));
        }

        return weights;
    }

    private double[] Minimise(double meanReward)
    {
        for (int j = 0; j < model.Weights.Length; j++)
        {
            model.Objective.SetCoefficient(model.Weights[j], -meanReward * problem.ScaledMeans[j]);
        }

        using var parameters = new MPSolverParameters();
        return model.Solve(parameters) switch
        {
            Solver.ResultStatus.OPTIMAL => model.Solution(),
            Solver.ResultStatus.UNBOUNDED => throw NoSolutionException.Arbitrage(),
            var status => throw new SolveFailedException($"OR-Tools ended with the status {status}"),
        };
    }
}
