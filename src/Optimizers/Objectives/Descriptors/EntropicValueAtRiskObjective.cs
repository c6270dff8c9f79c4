namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Entropic VaR.</summary>
internal sealed class EntropicValueAtRiskObjective(EntropicValueAtRisk measure) : SmoothObjective(measure)
{
    public override int HoldingsSolves => FewHoldingsSolves;

    public override SmoothFormulation Formulate(ResolvedProblem problem) =>
        new EntropicVarFormulation(problem.Scenarios, measure);
}
