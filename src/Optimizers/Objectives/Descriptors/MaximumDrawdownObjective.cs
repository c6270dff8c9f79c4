using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.Drawdown;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The maximum drawdown: conditional drawdown at risk with α = 0.</summary>
internal sealed class MaximumDrawdownObjective(MaximumDrawdown measure) : CuttingPlaneObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddDrawdowns(alpha: 0), RowsPerScenario: 2);

    public override ScenarioFormulation Formulate(ResolvedProblem problem) =>
        new DrawdownFormulation(problem.Scenarios, alpha: 0);

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new CuttingPlaneEngine(run.Problem, new DrawdownTangents(run.Problem, alpha: 0), run.Token);
}
