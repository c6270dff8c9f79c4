using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Solving;

/// <summary>The check of a point whose lower bound was proven on a wider problem. Such a point has no prices of its own.</summary>
internal sealed class KnownBound : IRiskBound
{
    public static Verdict Check(SolveRun run, double[] point, double bound, Engine engine, ReturnTarget? target) =>
        new Checker(run.Problem, run.Objective, new KnownBound()).Check(new Candidate(point, new Certificate { SolverBound = bound }, engine), target);

    /// <summary>
    /// Whether a mean falls short of its target by more than rounding, though within the tolerance. Where means nearly
    /// tie, that can buy a risk below a true bound.
    /// </summary>
    public static bool FallsShort(Portfolio portfolio, double meanScale) => portfolio.Target is { } target
        && (target.IsExact ? Math.Abs(target.Mean - portfolio.Mean) : target.Mean - portfolio.Mean) > Tolerance.Rounding * meanScale;

    public Minorant Below(Candidate candidate) => new(null);
}
