namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Aumann-Serrano riskiness.</summary>
internal sealed class AumannSerranoObjective(AumannSerrano measure) : SmoothObjective(measure)
{
    public override SmoothFormulation Formulate(ResolvedProblem problem) =>
        new AumannSerranoFormulation(problem.Scenarios);
}
