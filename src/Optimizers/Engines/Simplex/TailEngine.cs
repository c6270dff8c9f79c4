using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The measures that are one program on the tuned simplex. Each point starts from the basis of the one before.
/// </summary>
internal sealed class TailEngine(TailProgram program) : IConvexEngine
{
    // From this many returns on, a frontier takes some tens of milliseconds.
    private const double LeastReturns = 1e6;
    private const double LeastReturnsWithShorts = 1e5;

    // With shorts, ever fewer weights are off their bounds towards the highest mean, and points take less time. Without
    // them, points take about the same, and the second stretch is kept short because its start takes as long as twelve.
    private const double TaperWithShorts = 0.3;
    private const double TaperWithoutShorts = 2.5;

    // An engine and its checker keep this many numbers per scenario, copy this share of the returns, and hold this
    // many matrices the size of the basis.
    private const double NumbersPerScenario = 45;
    private const double CopiedShare = 0.5;
    private const double Squares = 5;

    /// <summary>The stretches of a frontier for any engine that is built on the tuned simplex.</summary>
    public static Stretches PlanStretches(ResolvedProblem problem)
    {
        double count = problem.Scenarios.Count;
        double returns = count * problem.Region.AssetCount;
        bool hasShorts = problem.Region.Lower.Any(bound => bound < 0);
        if (returns < (hasShorts ? LeastReturnsWithShorts : LeastReturns))
        {
            return Stretches.One;
        }

        double basisSize = hasShorts ? Math.Min(problem.Region.AssetCount, count) : 0;
        double numbers = (NumbersPerScenario * count) + (CopiedShare * returns) + (Squares * basisSize * basisSize);
        return new Stretches(Count: 2, sizeof(double) * numbers)
        {
            Taper = TaperOf(problem, hasShorts),
            StartAtLeastRisk = true,
        };
    }

    public Candidate Solve(double? mean)
    {
        program.SetTarget(mean);
        return program.Solve()
            ? new Candidate(program.Vertex.Weights(), program.Certificate(), Engine.Simplex)
            : throw NoSolutionException.Arbitrage();
    }

    public double[] BreakTie() => program.HighestMeanAtOptimum() ?? throw NoSolutionException.Arbitrage();

    private static double TaperOf(ResolvedProblem problem, bool hasShorts)
    {
        if (!hasShorts)
        {
            return TaperWithoutShorts;
        }

        // Unlimited weights never reach a bound, and limits on leverage or turnover keep most at a kink throughout.
        return problem.Segments.AreWhole && double.IsFinite(problem.HighestMean) ? TaperWithShorts : 1;
    }
}
