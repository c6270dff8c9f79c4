namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The maximum drawdown: conditional drawdown at risk with α = 0.</summary>
internal sealed class MaximumDrawdownObjective(MaximumDrawdown measure) : CuttingPlaneObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddDrawdowns(alpha: 0), RowsPerScenario: 2);

    public override ScenarioFormulation Formulate(ResolvedProblem problem) =>
        new DrawdownFormulation(problem.Scenarios, alpha: 0);
}
