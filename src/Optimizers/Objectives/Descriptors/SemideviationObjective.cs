namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The semideviation below a threshold, or below the mean.</summary>
internal sealed class SemideviationObjective(Semideviation measure) : SmoothObjective(measure)
{
    protected override bool ChecksForArbitrage => measure.Threshold is not null;

    public override SmoothFormulation Formulate(ResolvedProblem problem) =>
        new SemideviationFormulation(problem.Scenarios, measure.Threshold);
}
