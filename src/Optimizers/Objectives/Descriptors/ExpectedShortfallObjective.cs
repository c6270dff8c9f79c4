using PortfolioOpt.Optimizers.Engines.Sequential;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>Expected shortfall: the Rockafellar-Uryasev program.</summary>
internal sealed class ExpectedShortfallObjective(ExpectedShortfall measure) : SimplexObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddShortfall(measure.Alpha));

    public override TailForm? Tail => new(1 / measure.Alpha, HasThreshold: true);

    public override Formulation Formulate(ResolvedProblem problem) =>
        new ShortfallFormulation(problem.Scenarios, measure.Alpha);

    protected override TailProgram CreateProgram(ResolvedProblem problem, bool screened, CancellationToken token) =>
        TailProgram.Shortfall(problem, measure.Alpha, token, screened);
}
