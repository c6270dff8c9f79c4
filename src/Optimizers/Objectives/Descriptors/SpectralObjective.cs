using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Engines.Spectra;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A spectral measure: convex if it is coherent, and with a linear form if it mixes levels of ES.</summary>
internal sealed class SpectralObjective(Spectral measure) : ConvexObjective(measure)
{
    // Up to this many returns in all, either engine takes under a millisecond, and cutting planes keep the very weights
    // that release 1.0.0 pinned. Any other path ends elsewhere within the proven gap.
    private const int MostReturnsForPlanes = 200;

    // From this many returns on, a frontier takes long enough for a second core. Its first points hold the most assets
    // and take the longest, so there are more stretches than two cores need.
    private const int LeastReturnsToShare = 10_000;
    private const int StretchCount = 4;

    // The engine and its check keep this many numbers per scenario, and a step this many square matrices.
    private const double PerScenario = 25;
    private const double SquareMatrices = 4;

    public override int HoldingsSolves => FewHoldingsSolves;

    public override bool CanBeMinimised => measure.IsCoherent;

    public override LinearForm? LinearForm => measure.Levels.Count > 0 ? new(AddLevels, measure.Levels.Count) : null;

    // The choice is accepted for every spectrum, although one without a linear form keeps its own engine.
    public override bool TakesEngineChoice => true;

    protected override bool ChecksForArbitrage => true;

    public override ScenarioFormulation Formulate(ResolvedProblem problem) =>
        new SpectralFormulation(problem.Scenarios, measure);

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        ReturnCount(run.Problem) <= MostReturnsForPlanes
            ? CuttingPlanes(run, formulation)
            : new SpectralEngine(run.Problem, measure, run.Token);

    protected override Stretches PlanStretches(ResolvedProblem problem)
    {
        double pieces = problem.Region.AssetCount;
        double numbers = (PerScenario * problem.Scenarios.Count) + (SquareMatrices * pieces * pieces);
        return ReturnCount(problem) >= LeastReturnsToShare
            ? new(StretchCount, sizeof(double) * numbers)
            : Stretches.One;
    }

    private static long ReturnCount(ResolvedProblem problem) =>
        (long)problem.Region.AssetCount * problem.Scenarios.Count;

    private void AddLevels(LinearFormulation model)
    {
        foreach ((double alpha, double weight) in measure.Levels)
        {
            model.AddShortfall(alpha, weight);
        }
    }
}
