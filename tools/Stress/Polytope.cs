using Google.OrTools.LinearSolver;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>
/// The linear constraints of a case as a textbook program for GLOP. It shares no code with the library's model.
/// </summary>
internal sealed class Polytope : IDisposable
{
    private const double Infinity = double.PositiveInfinity;

    // Weights without limits are boxed in: closely for random portfolios, and far out to tell whether the mean has a
    // limit.
    private const double Near = 3;
    private const double Far = 1e4;

    private readonly Case problem;
    private readonly Books books;
    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly Variable[] weights;
    private readonly Variable[] trades;
    private int[]? signs;

    public Polytope(Case problem)
    {
        this.problem = problem;
        books = new Books(problem);
        solver.SetSolverSpecificParametersAsString(
            "use_preprocessing:false use_scaling:false "
                + "primal_feasibility_tolerance:1e-11 dual_feasibility_tolerance:1e-13"
        );
        weights = solver.MakeNumVarArray(problem.Count, -Infinity, Infinity);
        Add(weights.Select(weight => (weight, 1.0)), 1, 1);
        foreach (
            LinearRule rule in problem.Limits.Rules.Where(rule => rule.Coefficients.Assets.All(problem.Assets.Contains))
        )
        {
            Add(
                rule.Coefficients.Select(term => (weights[problem.Assets.IndexOf(term.Key)], term.Value)),
                rule.Min,
                rule.Max
            );
        }

        Distances(new double[problem.Count], problem.Limits.MaxLeverage);
        trades = Distances(problem.Current ?? new double[problem.Count], problem.Limits.MaxTurnover);
    }

    /// <summary>
    /// Holds the region to each choice of holdings in turn, while that choice is yielded: long (1), short (-1) or out
    /// (0).
    /// </summary>
    public IEnumerable<int[]?> Choices()
    {
        Constraints limits = problem.Limits;
        int[] options = limits.MinHolding > 0 && limits.MinWeight < 0 ? [0, 1, -1] : [0, 1];
        IEnumerable<int[]?> all = !problem.LimitsHoldings
            ? [null]
            : problem
                .Assets.Aggregate(
                    (IEnumerable<int[]>)
                        [
                            [],
                        ],
                    (heads, _) => heads.SelectMany(head => options.Select(sign => (int[])[.. head, sign]))
                )
                .Where(choice =>
                    choice.Contains(1) && choice.Count(sign => sign != 0) <= (limits.MaxAssets ?? int.MaxValue)
                );
        foreach (int[]? choice in all)
        {
            yield return signs = choice;
        }

        signs = null;
    }

    public double[]? AnyPoint() => Maximise(new double[problem.Count], 0, Far);

    public double[]? RandomCorner(Random random) =>
        Maximise([.. weights.Select(_ => random.NextDouble() - 0.5)], 0, Near);

    /// <summary>
    /// A point of the highest (1) or lowest (-1) mean; null if there is none or the mean has no limit.
    /// </summary>
    public double[]? Extreme(int sign) => Furthest(sign) is { } point && point.Max(Math.Abs) < Far / 2 ? point : null;

    /// <summary>
    /// The same, far out where the mean has no limit. A slight charge on trades keeps tied means from sending it there
    /// too.
    /// </summary>
    public double[]? Furthest(int sign) =>
        Furthest(
            [.. books.Means.Select(mean => sign * mean / books.MeanScale)],
            sign > 0 ? problem.CostRate / books.MeanScale : 0
        );

    /// <summary>A point at which the returns that risk is measured on have their highest mean.</summary>
    public double[]? BestInScenarios() =>
        Furthest([.. books.Excess.Select(column => books.Expected(column) / books.ReturnScale)], 0);

    /// <summary>
    /// Whether some mix that costs nothing, and that can be added without end, never loses and may gain.
    /// </summary>
    public static bool HasArbitrage(Case problem)
    {
        double Cone(double limit) => double.IsFinite(limit) ? 0 : limit;
        Constraints limits = problem.Limits;
        var books = new Books(problem);
        using var cone = new Polytope(
            problem with
            {
                Limits = new()
                {
                    MinWeight = Cone(limits.MinWeight),
                    MaxWeight = Cone(limits.MaxWeight),
                    MaxLeverage = Cone(Math.Min(limits.MaxLeverage, limits.MaxTurnover)),
                    Rules =
                    [
                        .. limits.Rules.Select(rule => new LinearRule(
                            rule.Name,
                            rule.Coefficients,
                            Cone(rule.Min),
                            Cone(rule.Max)
                        )),
                    ],
                },
            }
        );
        cone.solver.constraints()[0].SetBounds(0, 0);
        foreach (int s in Enumerable.Range(0, books.Excess[0].Length).Where(s => problem.Probabilities?[s] is not 0))
        {
            cone.Add(cone.weights.Select((weight, j) => (weight, books.Excess[j][s] / books.ReturnScale)), 0, Infinity);
        }

        double[] gains = [.. books.Excess.Select(column => books.Expected(column) / books.ReturnScale)];
        double[] forecasts = [.. books.Means.Select(mean => mean / books.MeanScale)];
        return new[] { gains, forecasts }.Any(aim =>
            cone.Maximise(aim, 0, 1)?.Zip(aim, (weight, gain) => weight * gain).Sum() > 1e-11
        );
    }

    public void Dispose() => solver.Dispose();

    private double[]? Furthest(double[] gains, double tradeCost) =>
        Maximise(gains, Math.Max(tradeCost, double.IsFinite(problem.Limits.MinWeight) ? 0 : 1e-12), Far);

    private double[]? Maximise(double[] gains, double tradeCost, double box)
    {
        Constraints limits = problem.Limits;
        for (int j = 0; j < weights.Length; j++)
        {
            (double from, double to) = signs?[j] switch
            {
                0 => (0, 0),
                1 when limits.MinHolding > 0 => (limits.MinHolding, box),
                -1 => (-box, -limits.MinHolding),
                _ => (-box, box),
            };
            (from, to) = (Math.Max(from, limits.MinWeight), Math.Min(to, limits.MaxWeight));
            if (from > to)
            {
                return null;
            }

            weights[j].SetBounds(from, to);
            solver.Objective().SetCoefficient(weights[j], -gains[j]);
            solver.Objective().SetCoefficient(trades[j], tradeCost);
        }

        using var parameters = new MPSolverParameters();
        parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, 0);
        return solver.Solve(parameters) == Solver.ResultStatus.OPTIMAL
            ? [.. weights.Select(weight => weight.SolutionValue() is var value && Math.Abs(value) > 1e-14 ? value : 0)]
            : null;
    }

    private Variable[] Distances(double[] origins, double most)
    {
        Variable[] distances = solver.MakeNumVarArray(weights.Length, 0, Infinity);
        for (int j = 0; j < weights.Length; j++)
        {
            Add([(distances[j], 1), (weights[j], -1)], -origins[j], Infinity);
            Add([(distances[j], 1), (weights[j], 1)], origins[j], Infinity);
        }

        Add(distances.Select(distance => (distance, 1.0)), 0, most);
        return distances;
    }

    private void Add(IEnumerable<(Variable Variable, double Coefficient)> terms, double min, double max)
    {
        Constraint row = solver.MakeConstraint(min, max);
        foreach ((Variable variable, double coefficient) in terms)
        {
            row.SetCoefficient(variable, coefficient);
        }
    }
}
