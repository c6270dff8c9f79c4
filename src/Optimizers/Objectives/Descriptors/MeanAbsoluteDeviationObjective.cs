using PortfolioOpt.Optimizers.Engines.Sequential;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The mean absolute deviation: twice the expected amount by which the return misses its mean.</summary>
internal sealed class MeanAbsoluteDeviationObjective(MeanAbsoluteDeviation measure) : SimplexObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddExpectedLoss(weight: 2, fromMean: true));

    public override TailForm? Tail => new(2, HasThreshold: false) { IsFromMean = true };

    public override Formulation Formulate(ResolvedProblem problem) =>
        new AbsoluteDeviationFormulation(problem.Scenarios);

    protected override TailProgram CreateProgram(ResolvedProblem problem, bool screened, CancellationToken token) =>
        TailProgram.ExpectedLoss(problem, weight: 2, fromMean: true, token, screened);
}
