using System.Diagnostics;
using Google.OrTools.LinearSolver;
using PortfolioOpt.Optimizers.Model;

namespace PortfolioOpt.Optimizers.OrTools;

/// <summary>
/// Least VaR as a mixed-integer program for SCIP: <c>min z</c> with <c>loss[s] ≤ z + M[s] b[s]</c>, where the binary
/// b marks the scenarios of the tail and their probabilities sum to at most α.
/// </summary>
internal sealed class QuantileMilp(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
{
    // Cuts and strong branching cost this weak relaxation more than they gain: proofs take a quarter of the time without them.
    private const string Settings = """
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        branching/pscost/priority = 1000000
        misc/catchctrlc = FALSE
        """;

    private readonly ExcessLimits limits = new(problem, measure, token);

    /// <summary>The best weights found, if any, and a bound on the least VaR.</summary>
    /// <param name="mean">The target, or null.</param>
    /// <param name="exact">Whether the target rules out a higher mean.</param>
    /// <param name="hint">Feasible weights to beat.</param>
    /// <param name="time">The time allowed, building the model included.</param>
    public (double[]? Weights, double Bound) Solve(double? mean, bool exact, double[] hint, TimeSpan time)
    {
        var clock = Stopwatch.StartNew();
        using var model = new PortfolioModel(problem, "SCIP", Settings);
        model.SetTarget(mean, exact);
        if (!AddScenarios(model, hint, () => clock.Elapsed < time))
        {
            return (null, double.NegativeInfinity);
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, Tolerance.Gap);
        model.Solver.SetTimeLimit((long)Math.Clamp((time - clock.Elapsed).TotalMilliseconds, 1, int.MaxValue));
        return model.Solve(parameters, token) switch
        {
            // SCIP's infinity is 1e20.
            Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE =>
                (model.Solution(), model.Objective.BestBound() is > -1e19 and var bound ? bound * problem.ReturnScale : double.NegativeInfinity),
            Solver.ResultStatus.NOT_SOLVED => (null, double.NegativeInfinity),
            var status => throw new SolveFailedException($"OR-Tools ended with the status {status}"),
        };
    }

    private bool AddScenarios(PortfolioModel model, double[] hint, Func<bool> hasTime)
    {
        ScenarioSet scenarios = problem.Scenarios;
        Outcomes outcomes = scenarios.OutcomesOf(hint);
        double level = measure.Evaluate(outcomes);
        List<(Variable Variable, double Value)> start = [.. model.Weights.Zip(hint), (model.Threshold, level / problem.ReturnScale)];

        // Equally likely scenarios are counted, which no tolerance can blur.
        bool counted = scenarios.IsSample || !scenarios.Probabilities.ContainsAnyExcept(scenarios.ProbabilityOf(0));
        Constraint tail = model.Solver.MakeConstraint(0, counted ? Math.Floor(measure.TailBudget * scenarios.Count) : 1);
        for (int s = 0; s < scenarios.Count; s++)
        {
            token.ThrowIfCancellationRequested();
            if (!hasTime())
            {
                return false;
            }

            double most = limits.Of(s) / problem.ReturnScale;
            Constraint row = model.AddScenario(s);
            if (most > 0 && scenarios.ProbabilityOf(s) <= measure.TailBudget)
            {
                Variable inTail = model.Solver.MakeBoolVar($"b{s}");
                row.SetCoefficient(inTail, most);
                tail.SetCoefficient(inTail, counted ? 1 : scenarios.ProbabilityOf(s) / measure.TailBudget);
                start.Add((inTail, -outcomes.Values[s] > level ? 1 : 0));
            }
        }

        using var variables = new MPVariableVector(start.Select(entry => entry.Variable));
        model.Solver.SetHint(variables, [.. start.Select(entry => entry.Value)]);
        return true;
    }
}
