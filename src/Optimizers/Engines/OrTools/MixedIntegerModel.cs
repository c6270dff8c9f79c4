using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>
/// The best point that a mixed-integer solver found, if any, and its bound: positive infinity if it proved that there
/// is none.
/// </summary>
internal readonly record struct MilpResult(double[]? Point, double Bound);

/// <summary>A portfolio model for SCIP.</summary>
internal sealed class MixedIntegerModel(ResolvedProblem problem, CancellationToken token)
    : PortfolioModel(problem, "SCIP", Settings, token)
{
    // Cuts and strong branching cost these weak relaxations more than they gain: VaR proofs take a quarter of the time
    // without them.
    private const string Settings = """
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        branching/pscost/priority = 1000000
        misc/catchctrlc = FALSE
        """;

    /// <summary>Suggests values for some variables.</summary>
    public void Hint(IReadOnlyList<(Variable Variable, double Value)> start)
    {
        using var variables = new MPVariableVector(start.Select(entry => entry.Variable));
        Solver.SetHint(variables, [.. start.Select(entry => entry.Value)]);
    }

    public MilpResult Solve(TimeSpan time)
    {
        // Below 1e-7, SCIP's linear solver prints warnings.
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, Tolerance.Gap);
        Solver.SetTimeLimit((long)Math.Clamp(time.TotalMilliseconds, 1, int.MaxValue));
        return Solve(parameters) switch
        {
            Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE => new(Solution(), BestBound()),
            Solver.ResultStatus.NOT_SOLVED => new(null, double.NegativeInfinity),
            Solver.ResultStatus.INFEASIBLE => new(null, double.PositiveInfinity),
            var status => throw new SolveFailedException($"OR-Tools ended with the status {status}"),
        };
    }

    private double BestBound()
    {
        // SCIP's infinity is 1e20.
        double bound = Objective.BestBound();
        return bound > -1e19 ? bound * Problem.ReturnScale : double.NegativeInfinity;
    }
}
