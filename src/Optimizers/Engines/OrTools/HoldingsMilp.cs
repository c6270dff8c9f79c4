using System.Diagnostics;
using Google.OrTools.LinearSolver;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>
/// A piecewise linear measure under limits on holdings, with a binary for each asset held long and for each held short.
/// </summary>
internal static class HoldingsMilp
{
    /// <summary>
    /// The objective's linear form, if the program can be written: no risk limit applies, and every weight has a floor.
    /// </summary>
    public static LinearForm? FormOf(ResolvedProblem problem, ObjectiveDescriptor objective) =>
        problem.Source.Constraints.RiskLimits.Count == 0 && !problem.Whole.HasUnlimitedShorts
            ? objective.LinearForm
            : null;

    /// <summary>
    /// Solves it. The point of the result says for each asset whether it is held long (1), short (-1) or not at all
    /// (0).
    /// </summary>
    public static MilpResult Solve(
        ResolvedProblem problem,
        LinearForm form,
        ReturnTarget? target,
        double[]? hint,
        TimeSpan time,
        CancellationToken token
    )
    {
        long start = Stopwatch.GetTimestamp();
        using var model = new MixedIntegerModel(problem, token);
        form.Write(new LinearFormulation(model, problem.Scenarios));
        model.SetTarget(problem.Reach(target), target?.IsExact ?? false);

        int assets = problem.Whole.AssetCount;
        Constraint count = model.Solver.MakeConstraint(0, problem.Source.Constraints.MaxAssets ?? assets);
        Holding[] holdings = [.. Enumerable.Range(0, assets).Select(j => AddHolding(problem, model, count, j))];
        if (hint is not null)
        {
            model.Hint([.. holdings.SelectMany((holding, j) => holding.ValuesAt(hint[j]))]);
        }

        MilpResult result = model.Solve(time - Stopwatch.GetElapsedTime(start));
        return result.Point is null ? result : result with { Point = Array.ConvertAll(holdings, held => held.Sign) };
    }

    // floor · short + least · long ≤ weight ≤ cap · long - least · short
    private static Holding AddHolding(ResolvedProblem problem, MixedIntegerModel model, Constraint count, int asset)
    {
        double least = problem.Source.Constraints.MinHoldingOf(problem.Source.Assets[asset]);
        double floor = problem.Whole.Lower[asset];
        double cap = Math.Min(problem.Whole.Upper[asset], problem.Budget.Total - problem.Whole.Lower.Sum() + floor);
        Variable isLong = model.Solver.MakeIntVar(0, cap > 0 ? 1 : 0, "");
        Variable isShort = model.Solver.MakeIntVar(0, floor < 0 ? 1 : 0, "");
        var holding = new Holding(isLong, isShort);

        Constraint above = model.Solver.MakeConstraint(0, double.PositiveInfinity);
        Constraint below = model.Solver.MakeConstraint(double.NegativeInfinity, 0);
        Constraint oneSide = model.Solver.MakeConstraint(0, 1);
        holding.Enter(above, -least, -floor);
        holding.Enter(below, -cap, least);
        holding.Enter(oneSide, 1, 1);
        holding.Enter(count, 1, 1);
        foreach (Variable piece in model.Weights.Where((_, k) => problem.Segments.AssetOf(k) == asset))
        {
            above.SetCoefficient(piece, 1);
            below.SetCoefficient(piece, 1);
        }

        return holding;
    }

    private sealed record Holding(Variable IsLong, Variable IsShort)
    {
        public double Sign => Math.Round(IsLong.SolutionValue() - IsShort.SolutionValue());

        public void Enter(Constraint row, double ofLong, double ofShort)
        {
            row.SetCoefficient(IsLong, ofLong);
            row.SetCoefficient(IsShort, ofShort);
        }

        public (Variable, double)[] ValuesAt(double weight) =>
            [(IsLong, weight > 0 ? 1 : 0), (IsShort, weight < 0 ? 1 : 0)];
    }
}
