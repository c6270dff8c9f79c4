using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Holdings;
using PortfolioOpt.Optimizers.Engines.Quantile;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>VaR is not convex: a seeded search finds it, and a mixed-integer program proves it on request.</summary>
internal sealed class ValueAtRiskObjective(ValueAtRisk measure) : ObjectiveDescriptor(measure)
{
    public override bool IsSearched => true;

    public override int HoldingsSolves => FewHoldingsSolves;

    public override ObjectiveSolver CreateSolver(SolveRun run)
    {
        bool limitsHoldings = run.Constraints.LimitHoldings;
        bool limitsRisk = run.Constraints.RiskLimits.Count > 0;
        if (limitsHoldings && limitsRisk)
        {
            throw new InputException(
                "VaR cannot be minimised under limits on holdings and on another measure at once. "
                    + "Use es as the objective, or leave one limit out."
            );
        }

        if ((limitsHoldings || limitsRisk) && run.Options.Exact)
        {
            throw new InputException(
                "An exact VaR cannot be combined with limits on holdings or on another measure. "
                    + "Use the search alone, or es as the objective."
            );
        }

        if (limitsHoldings)
        {
            return new HoldingsSolver(run, this, part => new BriefQuantileSolver(part, measure));
        }

        bool needsPlanes = limitsRisk && !LimitedQuantileSearch.Serves(run.Problem);
        return needsPlanes ? new CappedQuantileSolver(run, measure) : new QuantileSolver(run, measure);
    }

    public override void RequireMemory(ResolvedProblem problem)
    {
        var memory = new MemoryEstimate(problem);

        // The smooth walks copy the returns in single precision, by column and at most once more by row.
        memory.RequireSimplex(measure, copiesReturns: true);
        if (problem.Source.Options.Exact)
        {
            memory.RequireMixedInteger();
        }

        // The search starts from ES portfolios, which OR-Tools then solves.
        if (problem.Source.Options.UseReferenceEngine)
        {
            memory.RequireReference();
        }
    }
}
