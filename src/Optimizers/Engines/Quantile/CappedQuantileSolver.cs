using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// VaR under limits on convex measures that <see cref="LimitedQuantileSearch"/> does not serve. It starts from the ES
/// portfolio within the limits. Each attempt searches under the limits' planes so far, and then alternates new planes
/// with local descents until the limits hold.
/// </summary>
internal sealed class CappedQuantileSolver : PointwiseSolver
{
    private const int MostRounds = 300;
    private const double LeastPivots = 250;
    private const double MostPivots = 15_000;
    private const double PivotsPerSize = 12.5;

    private readonly ValueAtRisk measure;
    private readonly CappedSolver shortfall;
    private readonly Checker checker;
    private double[]? last;

    public CappedQuantileSolver(SolveRun run, ValueAtRisk measure)
        : base(run)
    {
        this.measure = measure;
        var rival = new ExpectedShortfall(measure.Alpha);
        shortfall = new CappedSolver(run.For(rival), new ExpectedShortfallObjective(rival));
        checker = new Checker(Problem, measure, new QuantileFormulation(Problem, measure, run.Token));
    }

    public override double[]? Highest => shortfall.Highest;

    protected override Portfolio Solve(ReturnTarget? target)
    {
        Verdict Check(double[] point) => checker.Check(new Candidate(point, new Certificate(), Engine.Search), target);
        Portfolio best = Check(Problem.PointOf(shortfall.At(target))).Passed;

        // Before its planes are known, a limit cannot stop what VaR takes for an arbitrage, so unlimited weights are
        // boxed in.
        double reach = 8 * Math.Max(1, Kernels.Largest(best.Weights.Values));

        // A point of a frontier starts from its neighbour, and needs less work.
        int attempts = last is null ? 6 : 1;
        long work = (long)(Work() / (last is null ? 1 : 5));
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            double[]? found = Attempt(last ?? Problem.PointOf(best), target, reach, work, Run.Options.Seed + attempt);
            if (found is not null && Check(found).Portfolio is { } other && other.Risk < best.Risk)
            {
                best = other;
            }
        }

        last = Problem.PointOf(best);
        return best.NotedIfUnproven(QuantileSolver.Caveats(best, wasExact: false));
    }

    // The pivots of one attempt at a lone portfolio, which grow with the tail and the assets.
    private double Work()
    {
        double size = measure.Alpha * Problem.Scenarios.Count * Problem.Region.AssetCount;
        return Run.Options.Effort * Math.Min(MostPivots, LeastPivots + (PivotsPerSize * size));
    }

    private double[]? Attempt(double[] start, ReturnTarget? target, double reach, long work, int seed)
    {
        // The first round anneals. Later ones only descend from where the one before has ended.
        double[] Search(ResolvedProblem narrowed)
        {
            ResolvedProblem part = narrowed.Region.HasUnlimitedShorts ? narrowed.Boxed(reach) ?? narrowed : narrowed;
            var search = new QuantileSearch(part, measure, Run.Token);
            start = search.Exchange(start, Aim.At(part, target), work, seed).Weights;
            work = 0;
            return start;
        }

        try
        {
            return shortfall.Planes.CutUntilWithin(MostRounds, Search);
        }
        catch (Exception failure) when (failure is SolveFailedException or NoSolutionException)
        {
            // Many nearly parallel planes can defeat the simplex, or cut the highest mean off by rounding. The attempt
            // is lost, and the best portfolio so far stands.
            return null;
        }
    }
}
