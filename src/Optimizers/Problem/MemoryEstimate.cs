using PortfolioOpt.Optimizers.Engines.OrTools;

namespace PortfolioOpt.Optimizers;

/// <summary>Estimates the memory that a call needs, so that one that cannot fit is refused before it starts.</summary>
internal readonly struct MemoryEstimate(ResolvedProblem problem)
{
    // Measured peaks, in bytes: OR-Tools keeps a coefficient in several forms, and SCIP in more.
    private const double PerGlopCoefficient = 110;
    private const double PerScipCoefficient = 700;
    private const double PerSolverRow = 2_000;
    private const double PerPoint = 500;

    // The covariance, its factor and a corner per asset.
    private const double SquareMatrices = 3;

    // The tuned simplex and the check keep this many numbers per scenario, and copy this share of the returns.
    private const double PerScenario = 20;
    private const double CopiedShare = 0.25;

    private int Assets => problem.Source.Assets.Count;

    private double Pieces => problem.Region.AssetCount;

    private int Scenarios => problem.Source.Scenarios?.Count ?? 0;

    private double Matrix => (double)sizeof(double) * Assets * Scenarios;

    private string Size => Invariant($"{Assets:N0} assets and {Scenarios:N0} scenarios");

    /// <summary>A portfolio holds its weights, and the prices from which its binding limits are read.</summary>
    public static void RequirePoints(int points, int assets) =>
        MemoryLimit.Require(points * (PerPoint + (2.0 * sizeof(double) * assets)), () =>
            (Invariant($"A frontier of {points:N0} points"), "Ask for fewer points.")
        );

    /// <summary>How many tangent planes the cutting-plane engine keeps.</summary>
    public static int PlaneCount(int pieces) => (4 * pieces) + 100;

    /// <exception cref="InputException">
    /// The objective's first engine, or the proof that is asked for, does not fit.
    /// </exception>
    public void Require(RiskMeasure objective)
    {
        Constraints limits = problem.Source.Constraints;
        SolveOptions options = problem.Source.Options;
        int assets = Assets;
        string size = Size;
        if (objective is Volatility || limits.RiskLimits.Any(limit => limit.Measure is Volatility))
        {
            MemoryLimit.Require(
                Matrix + ((objective is Volatility ? SquareMatrices : 1) * sizeof(double) * Pieces * Pieces),
                () =>
                    (
                        Invariant($"Volatility, with its covariance of {assets:N0} assets,"),
                        "Use fewer assets, or a measure that needs no covariance, such as mad or es."
                    )
            );
        }

        if (objective is not Volatility)
        {
            MemoryLimit.Require(OfSimplex(objective), () =>
                ($"{objective.Title} on {size}", "Use fewer scenarios or assets.")
            );
        }

        if (
            options.Exact
            && (objective is ValueAtRisk || (limits.LimitHoldings && HoldingsMilp.Covers(problem, objective)))
        )
        {
            MemoryLimit.Require(OfSolver(objective, PerScipCoefficient), () =>
                (
                    $"The mixed-integer program for {size}",
                    "Use the search alone, without the exact solve, or fewer scenarios."
                )
            );
        }

        if (options.UseReferenceEngine && (objective is ValueAtRisk || LinearFormulation.Covers(objective)))
        {
            MemoryLimit.Require(OfSolver(objective, PerGlopCoefficient), () =>
                ($"The OR-Tools model of {size}", "Use the default engine, or fewer scenarios.")
            );
        }
        else if (objective is Spectral or ConditionalDrawdown or MaximumDrawdown)
        {
            MemoryLimit.Require(OfPlanes(), () =>
                ($"{objective.Title}, with its planes for {size},", "Use fewer assets or scenarios, or es.")
            );
        }
    }

    /// <summary>Whether OR-Tools can stand by as the fallback of a piecewise linear measure.</summary>
    public bool FitsReference(RiskMeasure objective) => MemoryLimit.Allows(OfSolver(objective, PerGlopCoefficient));

    /// <summary>Whether cutting planes can stand by as a fallback.</summary>
    public bool FitsPlanes() => MemoryLimit.Allows(OfPlanes());

    /// <summary>A Newton step in some assets holds a copy of their returns besides its square matrices.</summary>
    public void RequireNewtonStep(int assets) =>
        MemoryLimit.Require(Matrix + (sizeof(double) * (double)assets * (Scenarios + (SquareMatrices * assets))), () =>
            (
                Invariant($"Newton's method on {assets:N0} assets that are held at once"),
                "Use fewer assets, no short positions, or es."
            )
        );

    // The VaR search is not screened, and copies the returns of every asset that it tries.
    private double OfSimplex(RiskMeasure objective) =>
        (Matrix * (1 + (objective is ValueAtRisk ? 1 : 0) + CopiedShare)) + (sizeof(double) * PerScenario * Scenarios);

    // Each plane holds a weight per scenario, and its slopes twice.
    private double OfPlanes() =>
        Matrix + (sizeof(double) * (double)PlaneCount(problem.Region.AssetCount) * (Scenarios + (2 * Pieces)));

    private double OfSolver(RiskMeasure objective, double perCoefficient)
    {
        int copies = objective is Spectral mix ? mix.Levels.Count : 1;
        int rows = objective is ConditionalDrawdown or MaximumDrawdown ? 2 : 1;
        return Matrix + ((double)copies * Scenarios * ((perCoefficient * Pieces) + (PerSolverRow * rows)));
    }
}
