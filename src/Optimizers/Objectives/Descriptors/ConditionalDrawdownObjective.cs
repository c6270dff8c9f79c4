using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Drawdown;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Conditional drawdown at risk: the expected shortfall of the drawdowns.</summary>
internal sealed class ConditionalDrawdownObjective(ConditionalDrawdown measure) : CuttingPlaneObjective(measure)
{
    // From this many returns on, a frontier takes long enough for a second core.
    private const int LeastReturnsToShare = 30_000;

    public override LinearForm LinearForm => new(model => model.AddDrawdowns(measure.Alpha), RowsPerScenario: 2);

    public override ScenarioFormulation Formulate(ResolvedProblem problem) =>
        new DrawdownFormulation(problem.Scenarios, measure.Alpha);

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new DrawdownEngine(run.Problem, measure.Alpha, run.Token);

    // Planes may take over from runs, so each stretch needs room for them.
    protected override Stretches PlanStretches(ResolvedProblem problem) =>
        (long)problem.Region.AssetCount * problem.Scenarios.Count >= LeastReturnsToShare
            ? new Stretches(2, MemoryEstimate.PlaneBytes(problem))
            : Stretches.One;
}
