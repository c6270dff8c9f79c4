namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>A brief VaR search at one target, for a search over holdings that calls it many times.</summary>
internal sealed class BriefQuantileSolver(SolveRun run, ValueAtRisk measure) : PointwiseSolver(run)
{
    private const long Pivots = 1_000;

    protected override Portfolio Solve(ReturnTarget? target)
    {
        using var solver = new QuantileSolver(Run, measure);
        return solver.Briefly(target, Pivots);
    }
}
