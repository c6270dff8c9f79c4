using Google.OrTools.LinearSolver;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;
using static Google.OrTools.LinearSolver.MPSolverParameters;

namespace PortfolioOpt.Benchmarks;

/// <summary>
/// The baseline B: OR-Tools at its fastest on a long-only ES frontier. It solves the dual program, which has a row
/// per asset and a bounded column per scenario. That is built once, and only the target's coefficient changes.
/// </summary>
/// <remarks>
/// The fastest way is the dual simplex without presolve, which would throw away the last basis. Up to 100 assets and
/// 2,500 scenarios CLP takes half the time of GLOP, and on 200 by 10,000 more than twice the time, so the size chooses
/// the solver. There GLOP with its default scaling and primal simplex is 2.4 times slower. HiGHS and PDLP are many
/// times slower than either.
/// </remarks>
internal static class DualBaseline
{
    private const int MostReturnsForClp = 1_000_000;
    private const string GlopSettings = "use_preprocessing:false use_scaling:false use_dual_simplex:true";

    /// <summary>The least ES at each of the evenly spaced means.</summary>
    public static double[] Frontier(ScenarioSet scenarios, double alpha = 0.05, int points = 50)
    {
        using Solver solver = FastestSolver(scenarios);
        using MPSolverParameters parameters = DualSimplexWithoutPresolve();

        // The dual's q: the probability that each scenario has within the tail, at most p / α.
        Variable TailWeight(int s) => solver.MakeNumVar(0, scenarios.ProbabilityOf(s) / alpha, $"q{s}");
        Variable[] q = [.. Enumerable.Range(0, scenarios.Count).Select(TailWeight)];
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
            return solver.Solve(parameters) == Solver.ResultStatus.OPTIMAL
                ? objective.Value()
                : throw new InvalidOperationException("The baseline failed.");
        }

        // The dual values of the assets' rows are the weights of the portfolio.
        double leastRisk = Solve(means.Min());
        double leastRiskMean = assets.Select((row, j) => row.DualValue() * means[j]).Sum();
        double TargetAt(int point) => double.Lerp(leastRiskMean, means.Max(), point / (points - 1.0));
        return [leastRisk, .. Enumerable.Range(1, points - 1).Select(point => Solve(TargetAt(point)))];
    }

    /// <summary>A ratio of times means nothing unless both sides solve the same problem.</summary>
    public static void RequireAgreement(double[] baseline, Frontier frontier)
    {
        static bool Agrees(double risk, Portfolio point) => Math.Abs(risk - point.Risk) <= 1e-6 * Math.Abs(risk);
        if (baseline.Length != frontier.Points.Count || baseline.Zip(frontier.Points, Agrees).Contains(false))
        {
            throw new InvalidOperationException("The baseline and the tuned simplex disagree.");
        }
    }

    private static Solver FastestSolver(ScenarioSet scenarios)
    {
        if ((long)scenarios.Assets.Count * scenarios.Count <= MostReturnsForClp)
        {
            return Solver.CreateSolver("CLP");
        }

        Solver glop = Solver.CreateSolver("GLOP");
        glop.SetSolverSpecificParametersAsString(GlopSettings);
        return glop;
    }

    private static MPSolverParameters DualSimplexWithoutPresolve()
    {
        var parameters = new MPSolverParameters();
        parameters.SetIntegerParam(IntegerParam.LP_ALGORITHM, (int)LpAlgorithmValues.DUAL);
        parameters.SetIntegerParam(IntegerParam.PRESOLVE, (int)PresolveValues.PRESOLVE_OFF);
        return parameters;
    }
}
