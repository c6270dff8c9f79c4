using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>
/// A piecewise linear measure under limits on holdings, with a binary for each asset held long and for each held short.
/// </summary>
internal static class HoldingsMilp
{
    /// <summary>
    /// Whether the program can be written: the measure is linear, no risk limit applies, and every weight has a floor.
    /// </summary>
    public static bool Covers(ResolvedProblem problem, RiskMeasure measure) =>
        LinearFormulation.Covers(measure)
        && problem.Source.Constraints.RiskLimits.Count == 0
        && Array.TrueForAll(problem.Whole.Lower, double.IsFinite);

    /// <summary>
    /// Solves it. The point of the result says for each asset whether it is held long (1), short (-1) or not at all
    /// (0).
    /// </summary>
    public static MilpResult Solve(
        ResolvedProblem problem,
        RiskMeasure measure,
        ReturnTarget? target,
        double[]? hint,
        TimeSpan time,
        CancellationToken token
    )
    {
        Constraints limits = problem.Source.Constraints;
        (double[] lower, double[] upper, _) = problem.Whole;
        using var model = new MixedIntegerModel(problem, token);
        _ = new LinearFormulation(model, problem.Scenarios, measure);
        model.SetTarget(target is { } mean ? problem.Reach(mean) : null, target?.IsExact ?? false);

        Constraint count = model.Solver.MakeConstraint(0, limits.MaxAssets ?? lower.Length);
        var held = new (Variable Long, Variable Short)[lower.Length];
        for (int j = 0; j < lower.Length; j++)
        {
            // floor · short + least · long ≤ w ≤ cap · long - least · short
            double cap = Math.Min(upper[j], 1 - lower.Sum() + lower[j]);
            (Variable isLong, Variable isShort) = held[j] = (
                model.Solver.MakeIntVar(0, cap > 0 ? 1 : 0, ""),
                model.Solver.MakeIntVar(0, lower[j] < 0 ? 1 : 0, "")
            );
            Constraint above = model.Solver.MakeConstraint(0, double.PositiveInfinity);
            Constraint below = model.Solver.MakeConstraint(double.NegativeInfinity, 0);
            Constraint one = model.Solver.MakeConstraint(0, 1);
            foreach (
                (Constraint row, double ofLong, double ofShort) in new[]
                {
                    (above, -limits.MinHolding, -lower[j]),
                    (below, -cap, limits.MinHolding),
                    (one, 1, 1),
                    (count, 1, 1),
                }
            )
            {
                row.SetCoefficient(isLong, ofLong);
                row.SetCoefficient(isShort, ofShort);
            }

            foreach (Variable piece in model.Weights.Where((_, k) => problem.Segments.AssetOf(k) == j))
            {
                above.SetCoefficient(piece, 1);
                below.SetCoefficient(piece, 1);
            }
        }

        if (hint is not null)
        {
            model.Hint([
                .. held.SelectMany(
                    (pair, j) => new[] { (pair.Long, hint[j] > 0 ? 1.0 : 0), (pair.Short, hint[j] < 0 ? 1.0 : 0) }
                ),
            ]);
        }

        MilpResult result = model.Solve(time);
        return result.Point is null
            ? result
            : result with
            {
                Point = Array.ConvertAll(held, pair =>
                    Math.Round(pair.Long.SolutionValue() - pair.Short.SolutionValue())
                ),
            };
    }
}
