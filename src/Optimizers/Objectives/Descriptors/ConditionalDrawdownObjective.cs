using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.Drawdown;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Conditional drawdown at risk: the expected shortfall of the drawdowns.</summary>
internal sealed class ConditionalDrawdownObjective(ConditionalDrawdown measure) : CuttingPlaneObjective(measure)
{
    // Tangent planes are faster than runs for a tail of fewer periods than this. Without short positions, few assets
    // are held, and planes are also faster for a tail of a higher probability than this.
    private const double FewestPeriodsForRuns = 2;
    private const double WidestTailForRuns = 0.15;

    // From this many returns on, a frontier takes long enough for a second core.
    private const int LeastReturnsToShare = 30_000;

    public override LinearForm LinearForm => new(model => model.AddDrawdowns(measure.Alpha), RowsPerScenario: 2);

    public override ScenarioFormulation Formulate(ResolvedProblem problem) =>
        new DrawdownFormulation(problem.Scenarios, measure.Alpha);

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation)
    {
        ResolvedProblem problem = run.Problem;
        IConvexEngine Planes() =>
            new CuttingPlaneEngine(problem, new DrawdownTangents(problem, measure.Alpha), run.Token);
        return TakesRuns(problem) ? new DrawdownEngine(problem, measure.Alpha, Planes, run.Token) : Planes();
    }

    // Planes may take over from runs, so each stretch needs room for them.
    protected override Stretches PlanStretches(ResolvedProblem problem) =>
        (long)problem.Region.AssetCount * problem.Scenarios.Count >= LeastReturnsToShare
            ? new Stretches(2, MemoryEstimate.PlaneBytes(problem))
            : Stretches.One;

    private bool TakesRuns(ResolvedProblem problem)
    {
        bool hasShorts = Array.Exists(problem.Region.Lower, lower => lower < 0);
        bool isNarrow = measure.Alpha * problem.Scenarios.Count < FewestPeriodsForRuns;
        return !isNarrow && (measure.Alpha <= WidestTailForRuns || hasShorts);
    }
}
