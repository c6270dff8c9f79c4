using PortfolioOpt.Optimizers.Engines.Quadratic;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Corners;

/// <summary>The corners of the volatility frontier, from the critical line.</summary>
internal static class VolatilityCorners
{
    private const int CheckedTogether = 32;

    public static Frontier Of(SolveRun run)
    {
        ResolvedProblem problem = run.Problem;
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
            solver.Notes.Add(CornerFrontier.EndlessNote);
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
