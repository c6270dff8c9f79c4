using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Corners;
using PortfolioOpt.Optimizers.Engines.Quadratic;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Volatility: the critical line, and an active-set solve of one point as its fallback.</summary>
internal sealed class VolatilityObjective(Volatility measure) : ConvexObjective(measure), ICornerObjective
{
    public override bool NeedsScenarios => false;

    public override int HoldingsSolves => 2_000;

    public override string NoteAtZeroRisk =>
        "A riskless mix exists in the sample: its return is the same in every scenario. It need not stay so.";

    public override Formulation Formulate(ResolvedProblem problem) => new VolatilityFormulation(problem.Covariance);

    public Frontier Corners(SolveRun run) => VolatilityCorners.Of(run);

    public override void RequireMemory(ResolvedProblem problem) =>
        new MemoryEstimate(problem).RequireCovariance(factorised: true);

    public override void RequireMemoryAsLimit(ResolvedProblem problem) =>
        new MemoryEstimate(problem).RequireCovariance(factorised: false);

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new CriticalLineEngine(run.Problem, run.Token);

    protected override Func<IConvexEngine> Fallback(SolveRun run, Formulation formulation) =>
        () => new SinglePointEngine(run.Problem, run.Token);
}
