using PortfolioOpt.Optimizers.Engines.Sequential;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The worst loss: expected shortfall with α = 0.</summary>
internal sealed class WorstCaseObjective(WorstCase measure) : SimplexObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddShortfall(alpha: 0));

    public override TailForm? Tail => TailForm.WorstLoss(cap: null);

    public override Formulation Formulate(ResolvedProblem problem) =>
        new ShortfallFormulation(problem.Scenarios, alpha: 0);

    protected override TailProgram CreateProgram(ResolvedProblem problem, bool screened, CancellationToken token) =>
        TailProgram.Shortfall(problem, alpha: 0, token, screened);
}
