using PortfolioOpt.Optimizers.Engines.Cutting;
using static PortfolioOpt.Optimizers.Goal;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// Finds a goal's point on the frontier. Least risk is a convex function of the mean, so each goal has one peak along
/// it, and a search in that one number finds the optimum. Every point that it visits is checked like any other.
/// </summary>
internal sealed class GoalSearch(SolveRun run, Goal goal)
{
    private const int GridPoints = 17;
    private const int Refinements = 2;
    private const int MostDoublings = 20;

    private static readonly double Golden = (Math.Sqrt(5) - 1) / 2;

    private ResolvedProblem Problem => run.Problem;

    private double NoRisk => Tolerance.GapFloor * Problem.ReturnScale;

    public Frontier Find()
    {
        using ObjectiveSolver solver = run.CreateSolver();
        if (goal.Kind == GoalKind.LeastRisk)
        {
            return solver.Trace(1);
        }

        if (solver is ConvexSolver or SteepEndSolver or CappedSolver)
        {
            return solver.Finish([OnConvexFrontier((PointwiseSolver)solver)]);
        }

        if (run.Options.Exact)
        {
            throw new InputException(
                "With VaR or limits on holdings, only the least risk at a given mean can be proven. "
                    + "Use a return target, or the search alone."
            );
        }

        return solver.Finish([OnGrid(solver)]);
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
            step *= 2;
            Portfolio? point = at(low + step);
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

    // The highest mean within the cap on risk.
    private Portfolio Bisect(Func<double, Portfolio?> at, Portfolio best, double high)
    {
        double low = best.Mean;
        double mean = high;
        while (high - low > Tolerance.Snap * Math.Max(Problem.MeanScale, Math.Abs(high)))
        {
            if (at(mean) is { } point && point.Risk <= goal.Parameter)
            {
                best = point;
                low = mean;
            }
            else
            {
                high = mean;
            }

            mean = (low + high) / 2;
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
                high = right;
                right = left;
                atRight = atLeft;
                left = high - (Golden * (high - low));
                atLeft = at(left);
            }
            else
            {
                low = left;
                left = right;
                atLeft = atRight;
                right = low + (Golden * (high - low));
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
        double top = Math.Max(low, Top(solver, At, low));
        double high = top;
        void AddGrid()
        {
            IReadOnlyList<ReturnTarget> grid = ReturnTarget.Range(low, high, GridPoints, exact: false);
            points.AddRange(UnlessInfinite(() => solver.Trace(grid))?.Points ?? []);
        }

        // Where the mean has no limit, the first grid has ended at the best asset's.
        if (!double.IsFinite(solver.HighestMean))
        {
            AddGrid();
        }

        for (int round = 0; round < Refinements; round++)
        {
            double centre = points.MaxBy(Score)!.Mean;
            double spacing = (high - low) / (GridPoints - 1);
            low = Math.Min(centre - spacing, top);
            high = Math.Min(centre + spacing, top);
            AddGrid();
        }

        solver.Notes.Clear();
        Portfolio best = points.MaxBy(Score)!;
        // A gap below 0 never closes: even a point of proven least risk is not proven to meet the goal best.
        return (best with { ClosedGap = -1 }).NotedIfUnproven(
            "This frontier is not convex, so the goal was searched for along it and is not proven."
        );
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

        if (goal.Kind == GoalKind.BestRatio)
        {
            RefuseWithoutBestRatio(leastRisk, highestMean, at);
        }
    }

    private void RefuseWithoutBestRatio(Portfolio leastRisk, double highestMean, Func<double, Portfolio?> at)
    {
        string title = run.Objective.Title;
        double margin = Problem.MeanTolerance;
        if (highestMean <= goal.Parameter + margin)
        {
            throw new NoSolutionException(
                NoSolutionReason.Undefined,
                "There is no best ratio: no portfolio has a mean above the risk-free rate "
                    + Invariant($"of {goal.Parameter} per period, as the highest is {highestMean:G6}. ")
                    + "Check that the rate is per period, or ask for the least risk."
            );
        }

        Portfolio? first = leastRisk.Mean >= goal.Parameter ? leastRisk : at(goal.Parameter);
        if (first is null)
        {
            throw new NoSolutionException(
                NoSolutionReason.Undefined,
                Invariant($"There is no best ratio: {title} riskiness is infinite at every ")
                    + Invariant($"mean above the risk-free rate of {goal.Parameter} per period. ")
                    + "Use another objective, or ask for the least risk."
            );
        }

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
    private bool Beats(Portfolio? one, Portfolio? other)
    {
        if (other is null)
        {
            return true;
        }

        double score = Score(other);
        double rounding = double.IsFinite(score) ? Tolerance.Snap * Math.Abs(score) : 0;
        return Score(one) > score + rounding;
    }

    // What the goal seeks, and negative infinity for a point that cannot be its answer.
    private double Score(Portfolio? point)
    {
        if (point is null)
        {
            return double.NegativeInfinity;
        }

        bool isRuledOut = goal.Kind switch
        {
            GoalKind.MostReturn => point.Risk > goal.Parameter + NoRisk,
            GoalKind.BestRatio => point.Risk <= NoRisk,
            _ => false,
        };
        return isRuledOut ? double.NegativeInfinity : goal.ValueOf(point);
    }
}
