using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Quadratic;

namespace PortfolioOpt.Optimizers.Solving;

/// <summary>The volatility frontier, which can also be given whole by its corners.</summary>
internal sealed class CornerSolver(SolveRun run, CriticalLineEngine engine)
    : ConvexSolver(run, new VolatilityBound(run.Problem.Covariance), engine, () => new SinglePointEngine(run.Problem, run.Token))
{
    public CornerSolver(SolveRun run)
        : this(run, new CriticalLineEngine(run.Problem, run.Token))
    {
    }

    public Frontier Corners()
    {
        List<ReturnTarget> targets = [ReturnTarget.AtLeast(LeastRisk.Mean)];
        foreach (double mean in engine.CornerMeans())
        {
            if (mean > targets[^1].Mean + (Tolerance.Constraint * Problem.MeanScale))
            {
                targets.Add(ReturnTarget.AtLeast(mean));
            }
        }

        if (double.IsInfinity(Problem.HighestMean))
        {
            targets.Add(ReturnTarget.AtLeast(targets[^1].Mean + Problem.MeanScale));
            Notes.Add("The mean has no limit: the last point is not a corner, and the frontier goes on along the line through the last two.");
        }

        return Trace(targets);
    }
}
