using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Growth;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.OrTools;
using PortfolioOpt.Optimizers.Quantile;
using PortfolioOpt.Optimizers.Simplex;

namespace PortfolioOpt.Optimizers.Solving;

/// <summary>Which engine minimises each measure, and which bound checks it.</summary>
internal static class ObjectiveCatalog
{
    public static ObjectiveSolver SolverFor(SolveRun run)
    {
        ResolvedProblem problem = run.Problem;
        if (run.Objective is not Volatility)
        {
            problem.Source.ScenariosFor(run.Objective);
        }

        return run.Objective switch
        {
            Volatility => new CornerSolver(run),
            ExpectedShortfall measure => Shortfall(run, measure.Alpha),
            FosterHart => new ConvexSolver(
                run, new FosterHartBound(problem.Scenarios), new FosterHartEngine(problem, careful: false, run.Token), () => new FosterHartEngine(problem, careful: true, run.Token)),
            ValueAtRisk measure => new QuantileSolver(
                run, measure, Shortfall(new SolveRun(problem, new ExpectedShortfall(measure.Alpha), null, run.Token), measure.Alpha)),
            _ => throw new InputException($"{run.Objective.Title} can be measured but not minimised. The objectives are volatility, es, fh and var."),
        };
    }

    private static ConvexSolver Shortfall(SolveRun run, double alpha)
    {
        var bound = new ShortfallBound(run.Problem.Scenarios, alpha);
        IConvexEngine Reference() => new ShortfallProgram(run.Problem, alpha, run.Token);
        return run.Options.UseReferenceEngine
            ? new ConvexSolver(run, bound, Reference())
            : new ConvexSolver(run, bound, new ShortfallEngine(run.Problem, alpha, run.Token), Reference);
    }
}
