using PortfolioOpt.Optimizers.Engines.OrTools;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A spectral measure: convex if it is coherent, and with a linear form if it mixes levels of ES.</summary>
internal sealed class SpectralObjective(Spectral measure) : CuttingPlaneObjective(measure)
{
    public override bool CanBeMinimised => measure.IsCoherent;

    public override LinearForm? LinearForm => measure.Levels.Count > 0 ? new(AddLevels, measure.Levels.Count) : null;

    // The choice is accepted for every spectrum, although one without a linear form stays on cutting planes.
    public override bool TakesEngineChoice => true;

    public override ScenarioFormulation Formulate(ResolvedProblem problem) =>
        new SpectralFormulation(problem.Scenarios, measure);

    private void AddLevels(LinearFormulation model)
    {
        foreach ((double alpha, double weight) in measure.Levels)
        {
            model.AddShortfall(alpha, weight);
        }
    }
}
