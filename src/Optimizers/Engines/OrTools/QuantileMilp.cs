using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>
/// Least VaR as a mixed-integer program for SCIP: <c>min z</c> with <c>loss[s] ≤ z + M[s] b[s]</c>, where the binary
/// b marks the scenarios of the tail and their probabilities sum to at most α.
/// </summary>
internal sealed class QuantileMilp(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
{
    private readonly ExcessLimits limits = new(problem, measure, token);

    /// <summary>The best weights found, if any, and a bound on the least VaR.</summary>
    /// <param name="mean">The target, or null.</param>
    /// <param name="exact">Whether the target rules out a higher mean.</param>
    /// <param name="hint">Feasible weights to beat.</param>
    /// <param name="time">The time allowed, building the model included.</param>
    public MilpResult Solve(double? mean, bool exact, double[] hint, TimeSpan time)
    {
        var clock = Stopwatch.StartNew();
        using var model = new MixedIntegerModel(problem, token);
        model.SetTarget(mean, exact);
        return AddScenarios(model, hint, () => clock.Elapsed < time)
            ? model.Solve(time - clock.Elapsed)
            : new(null, double.NegativeInfinity);
    }

    private bool AddScenarios(MixedIntegerModel model, double[] hint, Func<bool> hasTime)
    {
        ScenarioSet scenarios = problem.Scenarios;
        Outcomes outcomes = scenarios.OutcomesOf(hint);
        double level = measure.Evaluate(outcomes);
        Variable z = model.AddThreshold(1);
        List<(Variable Variable, double Value)> start = [.. model.Weights.Zip(hint), (z, level / problem.ReturnScale)];

        // Equally likely scenarios are counted, which no tolerance can blur.
        bool counted = scenarios.IsSample || !scenarios.Probabilities.ContainsAnyExcept(scenarios.ProbabilityOf(0));
        double tailSize = counted ? Math.Floor(measure.TailBudget * scenarios.Count) : 1;
        Constraint tail = model.Solver.MakeConstraint(0, tailSize);
        for (int s = 0; s < scenarios.Count; s++)
        {
            if (!hasTime())
            {
                return false;
            }

            double most = limits.Of(s) / problem.ReturnScale;
            Constraint row = model.AddGain(Array.ConvertAll(scenarios.Columns, column => column[s]));
            row.SetCoefficient(z, 1);
            if (most > 0 && scenarios.ProbabilityOf(s) <= measure.TailBudget)
            {
                Variable inTail = model.Solver.MakeBoolVar($"b{s}");
                row.SetCoefficient(inTail, most);
                tail.SetCoefficient(inTail, counted ? 1 : scenarios.ProbabilityOf(s) / measure.TailBudget);
                start.Add((inTail, -outcomes.Values[s] > level ? 1 : 0));
            }
        }

        model.Hint(start);
        return true;
    }
}
