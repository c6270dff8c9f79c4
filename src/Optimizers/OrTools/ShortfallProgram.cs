using Google.OrTools.LinearSolver;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.OrTools;

/// <summary>
/// The Rockafellar-Uryasev program as the textbook has it, for GLOP: <c>min z + Σ p u / α</c> with
/// <c>u ≥ loss - z</c> and <c>u ≥ 0</c>. It is built once, and each solve starts from the last basis.
/// </summary>
internal sealed class ShortfallProgram : IConvexEngine, IDisposable
{
    // The returns are already scaled, and the default tolerances of 1e-8 are too coarse for the check.
    private const string Settings = "use_preprocessing:false use_scaling:false primal_feasibility_tolerance:1e-11 dual_feasibility_tolerance:1e-11";

    private readonly ResolvedProblem problem;
    private readonly CancellationToken token;
    private readonly PortfolioModel model;
    private readonly Constraint[] scenarios;

    public ShortfallProgram(ResolvedProblem problem, double alpha, CancellationToken token)
    {
        (this.problem, this.token) = (problem, token);
        model = new PortfolioModel(problem, "GLOP", Settings);
        scenarios = new Constraint[problem.Scenarios.Count];
        for (int s = 0; s < scenarios.Length && !token.IsCancellationRequested; s++)
        {
            Variable excess = model.Solver.MakeNumVar(0, double.PositiveInfinity, $"u{s}");
            model.Objective.SetCoefficient(excess, problem.Scenarios.ProbabilityOf(s) / alpha);
            scenarios[s] = model.AddScenario(s);
            scenarios[s].SetCoefficient(excess, 1);
        }
    }

    public Candidate Solve(double? mean)
    {
        model.SetTarget(mean, exact: true);
        double[] weights = Minimise(meanReward: 0);
        var certificate = new Certificate
        {
            ScenarioWeights = Array.ConvertAll(scenarios, row => row.DualValue()),
            RowPrices = Array.ConvertAll(model.Rows, row => row.DualValue() * problem.ReturnScale),
            MeanPrice = model.Mean.DualValue() * problem.ReturnScale / problem.MeanScale,
        };
        return new Candidate(weights, certificate, Engine.OrTools);
    }

    public double[] BreakTie() => Minimise(Tolerance.TieBreak);

    public void Dispose() => model.Dispose();

    private double[] Minimise(double meanReward)
    {
        for (int j = 0; j < model.Weights.Length; j++)
        {
            model.Objective.SetCoefficient(model.Weights[j], -meanReward * problem.ScaledMeans[j]);
        }

        using var parameters = new MPSolverParameters();
        return model.Solve(parameters, token) switch
        {
            Solver.ResultStatus.OPTIMAL => model.Solution(),
            Solver.ResultStatus.UNBOUNDED => throw NoSolutionException.Arbitrage(),
            var status => throw new SolveFailedException($"OR-Tools ended with the status {status}"),
        };
    }
}
