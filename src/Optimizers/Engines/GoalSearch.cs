using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Objectives;
using static PortfolioOpt.Optimizers.Goal;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// Finds a goal's point on the frontier. Least risk is a convex function of the mean, so each goal has one peak along
/// it, and a search in that one number finds the optimum. Every point that it visits is checked like any other.
/// </summary>
internal sealed class GoalSearch(SolveRun run, Goal goal)
{
    private const int GridPoints = 17;
    private const int MostDoublings = 20;

    private static readonly double Golden = (Math.Sqrt(5) - 1) / 2;

    private ResolvedProblem Problem => run.Problem;

    private double NoRisk => Tolerance.GapFloor * Problem.ReturnScale;

    public Frontier Find()
    {
        using ObjectiveSolver solver = ObjectiveCatalog.SolverFor(run);
        if (goal.Kind == GoalKind.LeastRisk)
        {
            return solver.Trace(1);
        }

        if (solver is ConvexSolver or SteepEndSolver or CappedSolver)
        {
            return solver.Finish([OnConvexFrontier((PointwiseSolver)solver)]);
        }

        return run.Options.Exact
            ? throw new InputException(
                "With VaR or limits on holdings, only the least risk at a given mean can be proven. "
                    + "Use a return target, or the search alone."
            )
            : solver.Finish([OnGrid(solver)]);
    }

    // Where the means are forecasts or a benchmark is taken off, a riskiness can be infinite at the highest targets.
    private static T? UnlessInfinite<T>(Func<T> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Undefined)
        {
            return null;
        }
    }

    private Portfolio OnConvexFrontier(PointwiseSolver solver)
    {
        Portfolio? At(double mean) => UnlessInfinite(() => solver.At(ReturnTarget.AtLeast(mean)));
        Portfolio first = solver.LeastRisk;
        RefuseWithoutAnswer(first, solver.HighestMean, At, isProven: true);
        double low = goal.Kind == GoalKind.BestRatio ? Math.Max(first.Mean, goal.Parameter) : first.Mean;
        double high = Math.Max(Top(solver, At, low), low);
        return goal.Kind == GoalKind.MostReturn ? Bisect(At, first, high) : GoldenSection(At, low, high) ?? first;
    }

    // A mean at or beyond the peak.
    private double Top(ObjectiveSolver solver, Func<double, Portfolio?> at, double low)
    {
        if (double.IsFinite(solver.HighestMean))
        {
            return solver.HighestMean;
        }

        double step = Problem.MeanScale;
        double before = Score(at(low + step));
        for (int doubling = 0; doubling < MostDoublings; doubling++)
        {
            Portfolio? point = at(low + (step *= 2));
            double score = Score(point);
            if (score <= before + (Tolerance.Pricing * Math.Abs(before)) || double.IsNegativeInfinity(score))
            {
                return low + step;
            }

            if (Kernels.Largest(point!.Weights.Values) > Tolerance.LargestBox / 8)
            {
                break;
            }

            before = score;
        }

        throw NoSolutionException.Unbounded("the goal keeps improving as the mean rises");
    }

    private Portfolio Bisect(Func<double, Portfolio?> at, Portfolio best, double high)
    {
        for (
            double low = best.Mean, mean = high;
            high - low > Tolerance.Snap * Math.Max(Problem.MeanScale, Math.Abs(high));
            mean = (low + high) / 2
        )
        {
            Portfolio? point = at(mean);
            (best, low, high) = point?.Risk <= goal.Parameter ? (point, mean, high) : (best, low, mean);
        }

        return best;
    }

    // Ties go to the higher mean.
    private Portfolio? GoldenSection(Func<double, Portfolio?> at, double low, double high)
    {
        Portfolio?[] ends = [at(low), at(high)];
        double left = high - (Golden * (high - low));
        double right = low + (Golden * (high - low));
        Portfolio? atLeft = at(left);
        Portfolio? atRight = at(right);
        while (high - low > Tolerance.Feasibility * Math.Max(Problem.MeanScale, Math.Abs(high)))
        {
            if (Beats(atLeft, atRight))
            {
                (high, right, atRight, left) = (right, left, atLeft, right - (Golden * (right - low)));
                atLeft = at(left);
            }
            else
            {
                (low, left, atLeft, right) = (left, right, atRight, left + (Golden * (high - left)));
                atRight = at(right);
            }
        }

        return ends.Aggregate(atRight, (best, end) => Beats(best, end) ? best : end);
    }

    // A frontier that is not convex can have many peaks: the best of a grid, then of a finer grid around it.
    private Portfolio OnGrid(ObjectiveSolver solver)
    {
        List<Portfolio> points = [.. solver.Trace(GridPoints).Points];
        solver.Notes.Clear();
        Portfolio? At(double mean) => UnlessInfinite(() => solver.Trace([ReturnTarget.AtLeast(mean)]).Points[0]);
        RefuseWithoutAnswer(points.MinBy(point => point.Risk)!, solver.HighestMean, At, isProven: false);
        double low = points[0].Mean;
        double top = Math.Max(low, double.IsFinite(solver.HighestMean) ? solver.HighestMean : Top(solver, At, low));
        double high = top;
        for (int round = double.IsFinite(solver.HighestMean) ? 1 : 0; round < 3; round++)
        {
            double centre = points.MaxBy(Score)!.Mean;
            double reach = (high - low) / (GridPoints - 1);
            (low, high) = round == 0 ? (low, high) : (Math.Min(centre - reach, top), Math.Min(centre + reach, top));
            points.AddRange(
                UnlessInfinite(() => solver.Trace(ReturnTarget.Range(low, high, GridPoints, exact: false)))?.Points
                    ?? []
            );
        }

        solver.Notes.Clear();
        Portfolio best = points.MaxBy(Score)!;
        return best with
        {
            ClosedGap = -1,
            Notes =
            [
                .. best.Notes,
                "This frontier is not convex, so the goal was searched for along it and is not proven.",
            ],
        };
    }

    private void RefuseWithoutAnswer(
        Portfolio leastRisk,
        double highestMean,
        Func<double, Portfolio?> at,
        bool isProven
    )
    {
        string title = run.Objective.Title;
        if (goal.Kind == GoalKind.MostReturn && leastRisk.Risk > goal.Parameter + NoRisk)
        {
            throw new NoSolutionException(
                NoSolutionReason.Infeasible,
                Invariant($"No portfolio {(isProven ? "has" : "was found with")} a {title} of at ")
                    + Invariant($"most {goal.Parameter}: the least is {leastRisk.Risk:G12} per period. ")
                    + "Allow that much or more."
            );
        }

        if (goal.Kind != GoalKind.BestRatio)
        {
            return;
        }

        double margin = Tolerance.Constraint * Problem.MeanScale;
        if (highestMean <= goal.Parameter + margin)
        {
            throw new NoSolutionException(
                NoSolutionReason.Undefined,
                "There is no best ratio: no portfolio has a mean above the risk-free rate "
                    + Invariant($"of {goal.Parameter} per period, as the highest is {highestMean:G6}. ")
                    + "Check that the rate is per period, or ask for the least risk."
            );
        }

        Portfolio first =
            leastRisk.Mean >= goal.Parameter
                ? leastRisk
                : at(goal.Parameter)
                    ?? throw new NoSolutionException(
                        NoSolutionReason.Undefined,
                        Invariant($"There is no best ratio: {title} riskiness is infinite at every ")
                            + Invariant($"mean above the risk-free rate of {goal.Parameter} per period. ")
                            + "Use another objective, or ask for the least risk."
                    );
        if (first.Risk < -NoRisk || (first.Risk <= NoRisk && first.Mean > goal.Parameter + margin))
        {
            throw new NoSolutionException(
                NoSolutionReason.Undefined,
                "There is no best ratio: "
                    + Invariant($"a portfolio beats the risk-free rate with a {title} of {first.Risk:G3}, ")
                    + "so the ratio has no limit. Ask for a return target or a largest risk."
            );
        }
    }

    // Null stands for an infinite risk, which lies above the peak.
    private bool Beats(Portfolio? one, Portfolio? other) =>
        other is null
        || (
            Score(other) is var score
            && Score(one) > (double.IsFinite(score) ? score + (Tolerance.Snap * Math.Abs(score)) : score)
        );

    private double Score(Portfolio? point) =>
        point is null
            ? double.NegativeInfinity
            : goal.Kind switch
            {
                GoalKind.MostReturn => point.Risk <= goal.Parameter + NoRisk ? point.Mean : double.NegativeInfinity,
                GoalKind.BestRatio => point.Risk > NoRisk
                    ? (point.Mean - goal.Parameter) / point.Risk
                    : double.NegativeInfinity,
                _ => point.Mean - (goal.Parameter * point.Risk),
            };
}
