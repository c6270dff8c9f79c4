namespace PortfolioOpt.Optimizers;

/// <summary>
/// The memory that each engine needs, so that a call that cannot fit is refused before it starts. Each
/// <c>Require</c> throws an <see cref="InputException"/> that names the way out.
/// </summary>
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

    private double Returns => (double)sizeof(double) * Assets * Scenarios;

    private string Size => Invariant($"{Assets:N0} assets and {Scenarios:N0} scenarios");

    private double Planes => Returns + PlaneBytes(problem);

    /// <summary>A portfolio holds its weights, and the prices from which its binding limits are read.</summary>
    public static void RequirePoints(int points, int assets)
    {
        double bytes = points * (PerPoint + (2.0 * sizeof(double) * assets));
        MemoryLimit.Require(bytes, () => (Invariant($"A frontier of {points:N0} points"), "Ask for fewer points."));
    }

    /// <summary>How many tangent planes the cutting-plane engine keeps.</summary>
    public static int PlaneCount(int pieces) => (4 * pieces) + 100;

    /// <summary>The memory of those planes. Each holds a weight per scenario, and its slopes twice.</summary>
    public static double PlaneBytes(ResolvedProblem problem)
    {
        int pieces = problem.Region.AssetCount;
        return sizeof(double) * (double)PlaneCount(pieces) * ((problem.Source.Scenarios?.Count ?? 0) + (2.0 * pieces));
    }

    /// <summary>The covariance, and for the critical line also its factor and the corners.</summary>
    public void RequireCovariance(bool factorised)
    {
        double matrices = factorised ? SquareMatrices : 1;
        Require(
            Returns + (matrices * sizeof(double) * Pieces * Pieces),
            of => Invariant($"Volatility, with its covariance of {of.Assets:N0} assets,"),
            "Use fewer assets, or a measure that needs no covariance, such as mad or es."
        );
    }

    /// <summary>The tuned simplex and the check, which every measure on scenarios uses.</summary>
    public void RequireSimplex(RiskMeasure objective, bool copiesReturns = false)
    {
        double copies = (copiesReturns ? 2 : 1) + CopiedShare;
        Require(
            (Returns * copies) + (sizeof(double) * PerScenario * Scenarios),
            of => $"{objective.Title} on {of.Size}",
            "Use fewer scenarios or assets."
        );
    }

    public void RequireMixedInteger(int copies = 1, int rowsPerScenario = 1) =>
        Require(
            OfOrTools(PerScipCoefficient, copies, rowsPerScenario),
            of => $"The mixed-integer program for {of.Size}",
            "Use the search alone, without the exact solve, or fewer scenarios."
        );

    public void RequireReference(int copies = 1, int rowsPerScenario = 1) =>
        Require(
            OfOrTools(PerGlopCoefficient, copies, rowsPerScenario),
            of => $"The OR-Tools model of {of.Size}",
            "Use the default engine, or fewer scenarios."
        );

    public void RequirePlanes(RiskMeasure objective) =>
        Require(
            Planes,
            of => $"{objective.Title}, with its planes for {of.Size},",
            "Use fewer assets or scenarios, or es."
        );

    /// <summary>A Newton step in some assets holds a copy of their returns besides its square matrices.</summary>
    public void RequireNewtonStep(int assets) =>
        Require(
            Returns + (sizeof(double) * (double)assets * (Scenarios + (SquareMatrices * assets))),
            _ => Invariant($"Newton's method on {assets:N0} assets that are held at once"),
            "Use fewer assets, no short positions, or es."
        );

    /// <summary>Whether OR-Tools can stand by as a fallback.</summary>
    public bool FitsReference(int copies, int rowsPerScenario) =>
        MemoryLimit.Allows(OfOrTools(PerGlopCoefficient, copies, rowsPerScenario));

    /// <summary>Whether cutting planes can stand by as a fallback.</summary>
    public bool FitsPlanes() => MemoryLimit.Allows(Planes);

    // The work is put into words only to refuse it.
    private void Require(double bytes, Func<MemoryEstimate, string> work, string wayOut)
    {
        MemoryEstimate estimate = this;
        MemoryLimit.Require(bytes, () => (work(estimate), wayOut));
    }

    private double OfOrTools(double perCoefficient, int copies, int rowsPerScenario) =>
        Returns + ((double)copies * Scenarios * ((perCoefficient * Pieces) + (PerSolverRow * rowsPerScenario)));
}
