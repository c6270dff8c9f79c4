using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// The check of a point whose lower bound was proven on a wider problem. Such a point has no prices of its own.
/// </summary>
internal sealed class KnownBound : IRiskBound
{
    public static Verdict Check(SolveRun run, double[] point, double bound, Engine engine, ReturnTarget? target)
    {
        var candidate = new Candidate(point, new Certificate { SolverBound = bound }, engine);
        return new Checker(run.Problem, run.Objective, new KnownBound()).Check(candidate, target);
    }

    public Minorant Below(Candidate candidate) => new(null);
}
