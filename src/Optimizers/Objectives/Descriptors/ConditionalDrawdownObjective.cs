namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Conditional drawdown at risk: the expected shortfall of the drawdowns.</summary>
internal sealed class ConditionalDrawdownObjective(ConditionalDrawdown measure) : CuttingPlaneObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddDrawdowns(measure.Alpha), RowsPerScenario: 2);

    public override ScenarioFormulation Formulate(ResolvedProblem problem) =>
        new DrawdownFormulation(problem.Scenarios, measure.Alpha);
}
