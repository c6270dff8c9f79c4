using PortfolioOpt.Optimizers.Engines.Quadratic;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>The volatility frontier, given whole by its corners.</summary>
internal static class CornerFrontier
{
    private const int CheckedTogether = 32;

    public static Frontier Of(SolveRun run)
    {
        ResolvedProblem problem = run.Problem;
        if (!run.Constraints.AreLinear)
        {
            throw new InputException(
                "Under limits on holdings or on another measure, the frontier is not made of corners. "
                    + "Ask for evenly spaced points."
            );
        }

        var engine = new CriticalLineEngine(problem, run.Token);
        IConvexEngine Fallback() => new SinglePointEngine(problem, run.Token);
        using var solver = new ConvexSolver(run, new VolatilityFormulation(problem.Covariance), engine, Fallback);
        List<ReturnTarget> targets = [ReturnTarget.AtLeast(solver.LeastRisk.Mean)];
        foreach (double mean in engine.CornerMeans())
        {
            if (mean > targets[^1].Mean + problem.MeanTolerance)
            {
                targets.Add(ReturnTarget.AtLeast(mean));
            }
        }

        if (double.IsInfinity(problem.HighestMean))
        {
            targets.Add(ReturnTarget.AtLeast(targets[^1].Mean + problem.MeanScale));
            solver.Notes.Add(
                "The mean has no limit: the last point is not a corner, "
                    + "and the frontier goes on along the line through the last two."
            );
        }

        List<Portfolio> points = [solver.At(targets[0])];
        foreach (ReturnTarget[] some in targets.Skip(1).Chunk(CheckedTogether))
        {
            run.Report((double)points.Count / targets.Count);
            points.AddRange(solver.Together(some));
        }

        return solver.Finish(points);
    }
}
