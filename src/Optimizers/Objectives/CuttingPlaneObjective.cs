using PortfolioOpt.Optimizers.Engines;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Any convex measure on scenarios: cutting planes need nothing but its formulation.</summary>
internal abstract class CuttingPlaneObjective(RiskMeasure measure) : ConvexObjective(measure)
{
    public override int HoldingsSolves => FewHoldingsSolves;

    protected override bool ChecksForArbitrage => true;

    public abstract override ScenarioFormulation Formulate(ResolvedProblem problem);

    public sealed override void RequireMemory(ResolvedProblem problem)
    {
        base.RequireMemory(problem);
        if (ReferenceForm(problem) is null)
        {
            new MemoryEstimate(problem).RequirePlanes(Measure);
        }
    }

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        CuttingPlanes(run, formulation);
}
