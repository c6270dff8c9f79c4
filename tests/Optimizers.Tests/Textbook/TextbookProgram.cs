using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// A problem as a primal linear or mixed-integer program for OR-Tools, written from the definitions. It reads the
/// problem's returns and constraints, and uses none of the library's models, formulations or means.
/// </summary>
internal sealed class TextbookProgram : IDisposable
{
    private const double Infinity = double.PositiveInfinity;

    private readonly PortfolioProblem problem;
    private readonly Solver solver;
    private readonly Variable[] weights;
    private readonly LinearExpr grossMean;
    private readonly LinearExpr netMean;
    private readonly TextbookForms forms;

    private TextbookProgram(PortfolioProblem problem, ReturnTarget? target, bool isMixed = false, double budget = 1)
    {
        this.problem = problem;
        Constraints limits = problem.Constraints;
        bool limitsHoldings = limits.MaxAssets is not null || limits.MinHolding > 0;
        solver = Solver.CreateSolver(isMixed || limitsHoldings ? "SCIP" : "GLOP");
        solver.SetSolverSpecificParametersAsString(
            solver.IsMip()
                ? "numerics/feastol = 1e-9\nlimits/gap = 0"
                : "use_preprocessing:false primal_feasibility_tolerance:1e-10 dual_feasibility_tolerance:1e-10"
        );
        weights = solver.MakeNumVarArray(problem.Assets.Count, limits.MinWeight, limits.MaxWeight);
        forms = new TextbookForms(solver, problem, weights);
        solver.Add(weights.Sum() == budget);
        foreach (LinearRule rule in limits.Rules)
        {
            double[] coefficients = PlainLoops.InOrder(rule.Coefficients, problem.Assets);
            solver.Add(new RangeConstraint(weights.Dot(coefficients), rule.Min, rule.Max));
        }

        if (double.IsFinite(limits.MaxLeverage))
        {
            solver.Add(Distance(new double[weights.Length]) <= limits.MaxLeverage);
        }

        grossMean = weights.Dot(PlainLoops.Means(problem.Scenarios));
        netMean = grossMean;
        if (problem.Current is not null)
        {
            LinearExpr turnover = Distance(PlainLoops.InOrder(problem.Current, problem.Assets));
            solver.Add(turnover <= limits.MaxTurnover);
            netMean -= problem.CostRate * turnover;
        }

        if (target is { } mean)
        {
            solver.Add(new RangeConstraint(netMean, mean.Mean, mean.IsExact ? mean.Mean : Infinity));
        }

        foreach (RiskLimit limit in limits.RiskLimits)
        {
            solver.Add(forms.Of(limit.Measure) <= limit.Max);
        }

        if (limitsHoldings)
        {
            LimitHoldings();
        }
    }

    /// <summary>The least value of VaR or of a piecewise linear measure.</summary>
    public static double LeastRisk(PortfolioProblem problem, RiskMeasure measure, ReturnTarget? target = null)
    {
        using var program = new TextbookProgram(problem, target, isMixed: measure is ValueAtRisk);
        return program.Minimise(program.forms.Of(measure));
    }

    /// <summary>The least value of costs · weights.</summary>
    public static double LeastCost(PortfolioProblem problem, double[] costs, ReturnTarget? target)
    {
        using var program = new TextbookProgram(problem, target);
        return program.Minimise(program.weights.Dot(costs));
    }

    /// <summary>The highest value of mean - aversion · risk.</summary>
    public static double HighestUtility(PortfolioProblem problem, RiskMeasure measure, double aversion)
    {
        using var program = new TextbookProgram(problem, null);
        return -program.Minimise((aversion * program.forms.Of(measure)) - program.netMean);
    }

    public static double HighestMean(PortfolioProblem problem, bool afterCosts = true)
    {
        using var program = new TextbookProgram(problem, null);
        return -program.Minimise(-(afterCosts ? program.netMean : program.grossMean));
    }

    /// <summary>
    /// The highest mean of a mix that costs nothing, can be added to a portfolio without end, and has a risk of at most
    /// 0. Its weights are at most 1 in size, and the result is 0 where there is no such gain.
    /// </summary>
    public static double FreeGain(PortfolioProblem problem, RiskMeasure measure)
    {
        static double Cone(double limit, double box) => double.IsFinite(limit) ? 0 : box;
        static LinearRule RuleCone(LinearRule rule) =>
            new(rule.Name, rule.Coefficients, Cone(rule.Min, -Infinity), Cone(rule.Max, Infinity));

        Constraints limits = problem.Constraints;
        var directions = new PortfolioProblem(problem.Scenarios)
        {
            Constraints = new()
            {
                MinWeight = Cone(limits.MinWeight, -1),
                MaxWeight = Cone(limits.MaxWeight, 1),
                MaxLeverage = Cone(Math.Min(limits.MaxLeverage, limits.MaxTurnover), Infinity),
                Rules = [.. limits.Rules.Select(RuleCone)],
                RiskLimits = [new(measure, 0)],
            },
        };
        using var program = new TextbookProgram(directions, null, budget: 0);
        return -program.Minimise(-program.grossMean);
    }

    public void Dispose() => solver.Dispose();

    private double Minimise(LinearExpr objective)
    {
        using var parameters = new MPSolverParameters();
        if (solver.IsMip())
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        }

        solver.Minimize(objective);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve(parameters));
        return solver.Objective().Value();
    }

    // Σ |w - origin|, as Σ d with d ≥ ±(w - origin).
    private LinearExpr Distance(double[] origin)
    {
        Variable[] distances = solver.MakeNumVarArray(weights.Length, 0, Infinity);
        for (int j = 0; j < weights.Length; j++)
        {
            solver.Add(distances[j] >= weights[j] - origin[j]);
            solver.Add(distances[j] >= origin[j] - weights[j]);
        }

        return distances.Sum();
    }

    // Each asset is long, short or out, and a weight that is not 0 is at least the least holding in size.
    private void LimitHoldings()
    {
        Constraints limits = problem.Constraints;
        Variable[] isLong = solver.MakeBoolVarArray(weights.Length);
        Variable[] isShort = solver.MakeBoolVarArray(weights.Length);
        for (int j = 0; j < weights.Length; j++)
        {
            solver.Add(isLong[j] + isShort[j] <= 1);
            solver.Add(weights[j] <= (limits.MaxWeight * isLong[j]) - (limits.MinHolding * isShort[j]));
            solver.Add(weights[j] >= (limits.MinHolding * isLong[j]) + (limits.MinWeight * isShort[j]));
        }

        solver.Add(isLong.Sum() + isShort.Sum() <= (limits.MaxAssets ?? weights.Length));
    }
}
