using Google.OrTools.LinearSolver;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>
/// The linear constraints of a case as a textbook program for GLOP. It shares no code with the library's model.
/// </summary>
internal sealed class Polytope : IDisposable
{
    private const double Infinity = double.PositiveInfinity;

    // Weights without limits are kept in a box: a small one for random portfolios, and a large one to tell whether the
    // mean has a limit.
    private const double SmallBox = 3;
    private const double LargeBox = 1e4;

    private readonly Case problem;
    private readonly Evaluator evaluator;
    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly Variable[] weights;
    private readonly Variable[] trades;
    private readonly Constraint budget;

    public Polytope(Case problem)
    {
        this.problem = problem;
        evaluator = new Evaluator(problem);
        solver.SetSolverSpecificParametersAsString(
            "use_preprocessing:false use_scaling:false "
                + "primal_feasibility_tolerance:1e-11 dual_feasibility_tolerance:1e-13"
        );
        weights = solver.MakeNumVarArray(problem.AssetCount, -Infinity, Infinity);
        budget = AddRow(weights.Select(weight => (weight, 1.0)), 1, 1);
        bool NamesKnownAssets(LinearRule rule) => rule.Coefficients.Assets.All(problem.Assets.Contains);
        foreach (LinearRule rule in problem.Limits.Rules.Where(NamesKnownAssets))
        {
            var terms = rule.Coefficients.Select(term => (weights[problem.Assets.IndexOf(term.Key)], term.Value));
            AddRow(terms, rule.Min, rule.Max);
        }

        AddDistances(new double[problem.AssetCount], problem.Limits.MaxLeverage);
        trades = AddDistances(problem.Current ?? new double[problem.AssetCount], problem.Limits.MaxTurnover);
    }

    /// <summary>
    /// The choice of holdings that the region is held to: each asset long (1), short (-1) or out (0). Null for no
    /// choice.
    /// </summary>
    public int[]? Holdings { get; set; }

    /// <summary>
    /// Whether some mix that costs nothing, and that can be added without end, never loses and may gain.
    /// </summary>
    public static bool HasArbitrage(Case problem)
    {
        var evaluator = new Evaluator(problem);
        using var cone = new Polytope(problem with { Limits = RecessionCone(problem.Limits) });
        cone.budget.SetBounds(0, 0);
        foreach (int s in Enumerable.Range(0, problem.ScenarioCount).Where(s => problem.Probabilities?[s] is not 0))
        {
            IEnumerable<double> returns = evaluator.ExcessReturns.Select(column => column[s] / evaluator.ReturnScale);
            cone.AddRow(cone.weights.Zip(returns), 0, Infinity);
        }

        bool CanGain(double[] gains) =>
            cone.Maximise(gains, tradeCost: 0, box: 1)?.Zip(gains, (weight, gain) => weight * gain).Sum() > 1e-11;
        double[] forecasts = [.. evaluator.Means.Select(mean => mean / evaluator.MeanScale)];
        return CanGain(cone.ScenarioMeans()) || CanGain(forecasts);
    }

    /// <summary>Every value of <see cref="Holdings"/> that the case allows.</summary>
    public IEnumerable<int[]?> ChoicesOfHoldings()
    {
        if (!problem.LimitsHoldings)
        {
            return [null];
        }

        // Without a least holding, 1 stands for a weight of either sign.
        Constraints limits = problem.Limits;
        int[] signs = limits.MinHolding > 0 && limits.MinWeight < 0 ? [0, 1, -1] : [0, 1];
        IEnumerable<int[]> choices = [Array.Empty<int>()];
        for (int j = 0; j < problem.AssetCount; j++)
        {
            choices = choices.SelectMany(start => signs.Select(sign => start.Append(sign).ToArray()));
        }

        int mostHeld = limits.MaxAssets ?? int.MaxValue;
        return choices.Where(choice => choice.Contains(1) && choice.Count(sign => sign != 0) <= mostHeld);
    }

    public bool IsEmpty() => Maximise(new double[problem.AssetCount], tradeCost: 0, LargeBox) is null;

    public double[]? RandomCorner(Random random) =>
        Maximise([.. weights.Select(_ => random.NextDouble() - 0.5)], tradeCost: 0, SmallBox);

    /// <summary>
    /// A point of the highest (1) or lowest (-1) mean; null if there is none or the mean has no limit.
    /// </summary>
    public double[]? ExtremeMean(int sign) =>
        ExtremeMeanInBox(sign) is { } point && point.Max(Math.Abs) < LargeBox / 2 ? point : null;

    /// <summary>The same, but a point of the large box where the mean has no limit.</summary>
    public double[]? ExtremeMeanInBox(int sign)
    {
        double[] gains = [.. evaluator.Means.Select(mean => sign * mean / evaluator.MeanScale)];
        return MaximiseInLargeBox(gains, sign > 0 ? problem.CostRate / evaluator.MeanScale : 0);
    }

    /// <summary>A point at which the returns that risk is measured on have their highest mean.</summary>
    public double[]? BestInScenarios() => MaximiseInLargeBox(ScenarioMeans(), tradeCost: 0);

    public void Dispose() => solver.Dispose();

    // The directions in which a portfolio can move without end: every finite limit becomes 0.
    private static Constraints RecessionCone(Constraints limits)
    {
        static double Cone(double limit) => double.IsFinite(limit) ? 0 : limit;
        static LinearRule RuleCone(LinearRule rule) =>
            new(rule.Name, rule.Coefficients, Cone(rule.Min), Cone(rule.Max));
        return new()
        {
            MinWeight = Cone(limits.MinWeight),
            MaxWeight = Cone(limits.MaxWeight),
            MaxLeverage = Cone(Math.Min(limits.MaxLeverage, limits.MaxTurnover)),
            Rules = [.. limits.Rules.Select(RuleCone)],
        };
    }

    private double[] ScenarioMeans() =>
        [.. evaluator.ExcessReturns.Select(column => evaluator.Expected(column) / evaluator.ReturnScale)];

    // With unlimited shorts, a slight charge on trades keeps tied means from sending the point to the edge of the box.
    private double[]? MaximiseInLargeBox(double[] gains, double tradeCost)
    {
        double leastCharge = double.IsFinite(problem.Limits.MinWeight) ? 0 : 1e-12;
        return Maximise(gains, Math.Max(tradeCost, leastCharge), LargeBox);
    }

    private double[]? Maximise(double[] gains, double tradeCost, double box)
    {
        Constraints limits = problem.Limits;
        for (int j = 0; j < weights.Length; j++)
        {
            (double from, double to) = Holdings?[j] switch
            {
                0 => (0, 0),
                1 when limits.MinHolding > 0 => (limits.MinHolding, box),
                -1 => (-box, -limits.MinHolding),
                _ => (-box, box),
            };
            double lower = Math.Max(from, limits.MinWeight);
            double upper = Math.Min(to, limits.MaxWeight);
            if (lower > upper)
            {
                return null;
            }

            weights[j].SetBounds(lower, upper);
            solver.Objective().SetCoefficient(weights[j], -gains[j]);
            solver.Objective().SetCoefficient(trades[j], tradeCost);
        }

        using var parameters = new MPSolverParameters();
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, 0);
        if (solver.Solve(parameters) != Solver.ResultStatus.OPTIMAL)
        {
            return null;
        }

        return [.. weights.Select(weight => weight.SolutionValue()).Select(x => Math.Abs(x) > 1e-14 ? x : 0)];
    }

    // d ≥ |w - origin| for each asset, with Σ d ≤ most.
    private Variable[] AddDistances(double[] origins, double most)
    {
        Variable[] distances = solver.MakeNumVarArray(weights.Length, 0, Infinity);
        for (int j = 0; j < weights.Length; j++)
        {
            AddRow([(distances[j], 1), (weights[j], -1)], -origins[j], Infinity);
            AddRow([(distances[j], 1), (weights[j], 1)], origins[j], Infinity);
        }

        AddRow(distances.Select(distance => (distance, 1.0)), 0, most);
        return distances;
    }

    private Constraint AddRow(IEnumerable<(Variable Variable, double Coefficient)> terms, double min, double max)
    {
        Constraint row = solver.MakeConstraint(min, max);
        foreach ((Variable variable, double coefficient) in terms)
        {
            row.SetCoefficient(variable, coefficient);
        }

        return row;
    }
}
