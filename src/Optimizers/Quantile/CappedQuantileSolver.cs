using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Cutting;
using PortfolioOpt.Optimizers.Formulations;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Quantile;

/// <summary>
/// VaR under limits on convex measures. It starts from the ES portfolio within the limits. Each attempt searches
/// under the limits' planes so far, and then alternates new planes with local descents until the limits hold.
/// </summary>
internal sealed class CappedQuantileSolver : PointwiseSolver
{
    private const int MostRounds = 300;

    private readonly ValueAtRisk measure;
    private readonly CappedSolver shortfall;
    private readonly Checker checker;
    private double[]? last;

    public CappedQuantileSolver(SolveRun run)
        : base(run)
    {
        measure = (ValueAtRisk)run.Objective;
        shortfall = new CappedSolver(new SolveRun(Problem, new ExpectedShortfall(measure.Alpha), null, run.Token));
        checker = new Checker(Problem, measure, new QuantileFormulation(Problem, measure));
    }

    public override double[]? Highest => shortfall.Highest;

    protected override Portfolio Solve(ReturnTarget? target)
    {
        Portfolio Checked(double[] point) => checker.Check(new Candidate(point, new Certificate(), Engine.Search), target).Passed;
        Portfolio best = Checked(Problem.PointOf(shortfall.At(target)));

        // A point of a frontier starts from its neighbour, and needs less work.
        (int attempts, long work) = last is null ? (6, QuantileSolver.Effort(Problem, measure) / 8) : (1, QuantileSolver.Effort(Problem, measure) / 40);
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            if (Attempt(last ?? Problem.PointOf(best), target, work, Run.Options.Seed + attempt) is { } found && Checked(found) is var other && other.Risk < best.Risk)
            {
                best = other;
            }
        }

        last = Problem.PointOf(best);
        return best.Status == SolveStatus.Optimal ? best : best with { Notes = [.. best.Notes, .. QuantileSolver.Caveats(best, wasExact: false)] };
    }

    private double[]? Attempt(double[] start, ReturnTarget? target, long work, int seed)
    {
        try
        {
            return shortfall.Planes.CutUntilWithin(MostRounds, part =>
            {
                var search = new QuantileSearch(part, measure, seed, Run.Token);
                search.SetTarget(target is { } mean ? part.Reach(mean) : null, target?.IsExact ?? false);
                (start, work) = (search.Anneal(start, work), 0);
                return start;
            });
        }
        catch (SolveFailedException)
        {
            // Many nearly parallel planes can defeat the simplex. The attempt is lost, and the best portfolio so far stands.
            return null;
        }
    }
}
