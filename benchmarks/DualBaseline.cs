using Google.OrTools.LinearSolver;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// The baseline B: OR-Tools, used well, on a long-only ES frontier. GLOP solves the dual program, which has a row
/// per asset and a bounded column per scenario. It is built once, and only the target's coefficient changes.
/// </summary>
internal static class DualBaseline
{
    /// <summary>The least ES at each of the evenly spaced means.</summary>
    public static double[] Frontier(ScenarioSet scenarios, double alpha = 0.05, int points = 50)
    {
        using Solver solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false");
        Variable[] q =
        [
            .. Enumerable
                .Range(0, scenarios.Count)
                .Select(s => solver.MakeNumVar(0, scenarios.ProbabilityOf(s) / alpha, $"q{s}")),
        ];
        Variable budgetPrice = solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "budget");
        Variable meanPrice = solver.MakeNumVar(0, double.PositiveInfinity, "mean");
        Constraint total = solver.MakeConstraint(1, 1);
        Array.ForEach(q, weight => total.SetCoefficient(weight, 1));

        double[] means = scenarios.Means.Values.ToArray();
        var assets = new Constraint[means.Length];
        for (int j = 0; j < assets.Length; j++)
        {
            assets[j] = solver.MakeConstraint(double.NegativeInfinity, 0);
            assets[j].SetCoefficient(budgetPrice, 1);
            assets[j].SetCoefficient(meanPrice, means[j]);
            for (int s = 0; s < q.Length; s++)
            {
                assets[j].SetCoefficient(q[s], scenarios.ReturnsOf(j)[s]);
            }
        }

        Objective objective = solver.Objective();
        objective.SetMaximization();
        objective.SetCoefficient(budgetPrice, 1);
        double Solve(double target)
        {
            objective.SetCoefficient(meanPrice, target);
            return solver.Solve() == Solver.ResultStatus.OPTIMAL
                ? objective.Value()
                : throw new InvalidOperationException("The baseline failed.");
        }

        double least = Solve(means.Min());
        double first = assets.Select((row, j) => row.DualValue() * means[j]).Sum();
        return
        [
            least,
            .. Enumerable.Range(1, points - 1).Select(i => Solve(double.Lerp(first, means.Max(), i / (points - 1.0)))),
        ];
    }
}
