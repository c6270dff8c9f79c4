using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>The expectile: a few solves of the tuned simplex, with OR-Tools as the fallback.</summary>
internal sealed class ExpectileObjective(Expectile measure) : ConvexObjective(measure)
{
    public override LinearForm LinearForm => new(model => model.AddExpectile(measure.Tau));

    public override Formulation Formulate(ResolvedProblem problem) =>
        new ExpectileFormulation(problem.Scenarios, measure.Tau);

    protected override Stretches PlanStretches(ResolvedProblem problem) => TailEngine.PlanStretches(problem);

    protected override IConvexEngine CreateEngine(SolveRun run, Formulation formulation) =>
        new ExpectileEngine(run.Problem, measure, run.Token);
}
