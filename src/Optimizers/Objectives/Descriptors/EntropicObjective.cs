namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The entropic risk.</summary>
internal sealed class EntropicObjective(Entropic measure) : SmoothObjective(measure)
{
    protected override bool ChecksForArbitrage => true;

    public override SmoothFormulation Formulate(ResolvedProblem problem) =>
        new EntropicFormulation(problem.Scenarios, measure.Theta);
}
