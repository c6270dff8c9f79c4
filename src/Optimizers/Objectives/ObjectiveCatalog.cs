using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.Growth;
using PortfolioOpt.Optimizers.Engines.Holdings;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Engines.Quadratic;
using PortfolioOpt.Optimizers.Engines.Quantile;
using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// Which formulation checks each measure, which engine minimises it, and which solvers a mandate puts on top.
/// </summary>
internal static class ObjectiveCatalog
{
    public static ObjectiveSolver SolverFor(SolveRun run)
    {
        Constraints limits = run.Problem.Source.Constraints;
        foreach (RiskLimit limit in limits.RiskLimits)
        {
            FormulationOf(run.Problem, limit.Measure, "limited");
        }

        if (run.Objective is not ValueAtRisk measure)
        {
            FormulationOf(run.Problem, run.Objective, "minimised");
            return limits.LimitHoldings ? new HoldingsSolver(run, Relaxation) : Relaxation(run);
        }

        run.Problem.Source.ScenariosFor(measure);
        return (limits.LimitHoldings, limits.RiskLimits.Count > 0, run.Options.Exact) switch
        {
            (false, false, _) => new QuantileSolver(run),
            (true, false, false) => new HoldingsSolver(run, part => new QuantilePoints(part)),
            (false, true, false) => new CappedQuantileSolver(run),
            (true, true, _) => throw new InputException(
                "VaR cannot be minimised under limits on holdings and on another measure at once. "
                    + "Use es as the objective, or leave one limit out."
            ),
            _ => throw new InputException(
                "An exact VaR cannot be combined with limits on holdings or on another measure. "
                    + "Use the search alone, or es as the objective."
            ),
        };
    }

    /// <param name="problem">The problem.</param>
    /// <param name="measure">The measure.</param>
    /// <param name="use">What is to be done with it, for the refusal.</param>
    /// <exception cref="InputException">
    /// The measure is not one of the convex ones, or needs scenarios that the problem lacks.
    /// </exception>
    public static Formulation FormulationOf(ResolvedProblem problem, RiskMeasure measure, string use)
    {
        if (measure is Volatility)
        {
            return new VolatilityFormulation(problem.Covariance);
        }

        problem.Source.ScenariosFor(measure);
        ScenarioSet scenarios = problem.Scenarios;
        return measure switch
        {
            ExpectedShortfall shortfall => new ShortfallFormulation(scenarios, shortfall.Alpha),
            WorstCase => new ShortfallFormulation(scenarios, 0),
            MeanAbsoluteDeviation => new AbsoluteDeviationFormulation(scenarios),
            Expectile expectile => new ExpectileFormulation(scenarios, expectile.Tau),
            FosterHart => new FosterHartFormulation(scenarios),
            Semideviation semideviation => new SemideviationFormulation(scenarios, semideviation.Threshold),
            Entropic entropic => new EntropicFormulation(scenarios, entropic.Theta),
            EntropicValueAtRisk entropicVar => new EntropicVarFormulation(scenarios, entropicVar),
            AumannSerrano => new AumannSerranoFormulation(scenarios),
            ConditionalDrawdown drawdown => new DrawdownFormulation(scenarios, drawdown.Alpha),
            MaximumDrawdown => new DrawdownFormulation(scenarios, 0),
            Spectral { IsCoherent: true } spectral => new SpectralFormulation(scenarios, spectral),
            _ => throw new InputException(
                $"{measure.Title} can be measured but not {use}, because it is not known to be convex. "
                    + "Use a convex measure, such as es."
            ),
        };
    }

    /// <summary>The solver of a convex objective under the linear constraints alone.</summary>
    public static PointwiseSolver Convex(SolveRun run) =>
        SteepEndSolver.IsNeeded(run) ? new SteepEndSolver(run, Engines) : Engines(run);

    private static ConvexSolver Engines(SolveRun run)
    {
        ResolvedProblem problem = run.Problem;
        RiskMeasure measure = run.Objective;
        CancellationToken token = run.Token;
        Formulation formulation = FormulationOf(problem, measure, "minimised");
        IConvexEngine Reference() => new ReferenceEngine(problem, measure, token);
        IConvexEngine Planes() => new CuttingPlaneEngine(problem, measure, (ScenarioFormulation)formulation, token);
        bool isLinear = LinearFormulation.Covers(measure);

        // The other engines meet an arbitrage on their own way, and a deviation from the mean is blind to one.
        if (
            measure
            is Entropic
                or Semideviation { Threshold: not null }
                or Spectral
                or ConditionalDrawdown
                or MaximumDrawdown
        )
        {
            MinimaxStart.RefuseArbitrage(problem, token);
        }

        if (isLinear && run.Options.UseReferenceEngine)
        {
            return new ConvexSolver(run, formulation, Reference());
        }

        IConvexEngine engine = measure switch
        {
            Volatility => new CriticalLineEngine(problem, token),
            ExpectedShortfall or WorstCase => TailEngine.Shortfall(
                problem,
                (measure as TailMeasure)?.Alpha ?? 0,
                token
            ),
            MeanAbsoluteDeviation => TailEngine.AbsoluteDeviation(problem, token),
            Expectile expectile => new ExpectileEngine(problem, expectile, token),
            FosterHart => new FosterHartEngine(problem, careful: false, token),
            _ => formulation is SmoothFormulation smooth ? new SmoothEngine(problem, measure, smooth, token) : Planes(),
        };
        Func<IConvexEngine>? fallback = measure switch
        {
            Volatility => () => new SinglePointEngine(problem, token),
            FosterHart => () => new FosterHartEngine(problem, careful: true, token),
            _ when isLinear => new MemoryEstimate(problem).FitsReference(measure) ? Reference : null,
            _ => new MemoryEstimate(problem).FitsPlanes() ? Planes : null,
        };
        return new ConvexSolver(run, formulation, engine, fallback);
    }

    // All but the limits on holdings.
    private static PointwiseSolver Relaxation(SolveRun run) =>
        run.Problem.Source.Constraints.RiskLimits.Count > 0 ? new CappedSolver(run) : Convex(run);
}
