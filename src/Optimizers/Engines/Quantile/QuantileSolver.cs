using System.Diagnostics;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The VaR frontier. Every point competes with the ES portfolio at its target and with its neighbours, so VaR is
/// never above the first and never falls as a floor on the mean rises. Proofs, where asked for, come last.
/// </summary>
internal sealed class QuantileSolver : ObjectiveSolver
{
    private const int MostRegrids = 4;
    private const long MostEffort = 120_000;

    // The share of a frontier's search that goes to its first point.
    private const double FirstPointShare = 0.3;

    private readonly ValueAtRisk measure;
    private readonly Checker checker;
    private readonly PointwiseSolver shortfall;
    private readonly QuantileSearch search;
    private readonly QuantileStarts starts;
    private readonly QuantileMilp? milp;
    private readonly Stopwatch proofTime;
    private readonly long effort;
    private readonly Dictionary<ReturnTarget, (QuantileSolver Solver, Portfolio Best)> ends = [];
    private double? soleBound;

    public QuantileSolver(SolveRun run, ValueAtRisk measure)
        : this(run, measure, new Stopwatch()) { }

    private QuantileSolver(SolveRun run, ValueAtRisk measure, Stopwatch proofTime)
        : base(run)
    {
        this.proofTime = proofTime;
        this.measure = measure;
        var rival = new ExpectedShortfall(measure.Alpha);
        shortfall = new ExpectedShortfallObjective(rival).CreateLinearSolver(run.For(rival));
        checker = new Checker(Problem, measure, new QuantileFormulation(Problem, measure, run.Token));
        search = new QuantileSearch(Problem, measure, run.Options.Seed, run.Token);
        starts = new QuantileStarts(Problem, measure, run.Token);
        milp = run.Options.Exact ? new QuantileMilp(Problem, measure, run.Token) : null;
        effort = Effort(Problem, measure);
    }

    // The share of the progress bar that the search fills.
    private double SearchShare => milp is null ? 1 : 0.1;

    /// <summary>The pivots spent on a lone portfolio. A frontier spends about twice as many again.</summary>
    public static long Effort(ResolvedProblem problem, ValueAtRisk measure) =>
        (long)Math.Min(MostEffort, 2_000 + (100 * measure.Alpha * problem.Scenarios.Count * problem.Region.AssetCount));

    public override Frontier Trace(int points)
    {
        Portfolio least = Explore(null, share: points == 1 ? 1 : FirstPointShare);
        least = Prove(least, pointsLeft: Math.Min(points, 4));
        List<Portfolio> frontier = [least];
        for (int round = 0; round <= MostRegrids && points > 1; round++)
        {
            // The targets start at the least-risk portfolio's mean, so they move whenever a neighbour leads to a better
            // one.
            List<Portfolio> known = frontier;
            frontier = [least, .. TargetsAbove(least.Mean, points).Select(target => Seed(target, known))];
            Sweep(frontier, round == 0 ? 2 * effort / Math.Max(points, 2) : 0);
            if (frontier[0].Mean == least.Mean)
            {
                break;
            }

            least = frontier[0];
        }

        return Finish(Conclude(frontier, proven: 1), points);
    }

    public override Frontier Trace(IReadOnlyList<ReturnTarget> targets)
    {
        // A target out of reach is refused before any search.
        double[] means = [.. targets.Select(target => Problem.Reach(target))];
        int[] order = [.. Enumerable.Range(0, targets.Count).OrderBy(i => targets[i].Mean)];
        List<Portfolio> frontier = [Explore(targets[order[0]], share: means.Length == 1 ? 1 : FirstPointShare)];
        frontier.AddRange(order.Skip(1).Select(i => Seed(targets[i], [])));
        Sweep(frontier, means.Length == 1 ? 0 : 2 * effort / means.Length);
        Portfolio[] asAsked = [.. Conclude(frontier, proven: 0)];
        Array.Sort(order, asAsked);
        return Finish(asAsked);
    }

    /// <summary>One short walk from the ES portfolio.</summary>
    public Portfolio Briefly(ReturnTarget? target, long work) =>
        Conclude([AtEnd(target, solver => solver.ShortWalk(null, work)) ?? ShortWalk(target, work)], proven: 1)[0];

    public override void Dispose()
    {
        shortfall.Dispose();
        foreach ((QuantileSolver solver, _) in ends.Values)
        {
            solver.Dispose();
        }

        base.Dispose();
    }

    private static Portfolio Better(Portfolio held, Portfolio challenger) =>
        challenger.Risk < held.Risk ? challenger : held;

    // A target at an end of the range of means leaves few portfolios, often one. They get a search of their own, once,
    // which needs no target. Null for any other target.
    private Portfolio? AtEnd(ReturnTarget? target, Func<QuantileSolver, Portfolio> find)
    {
        if (target is not { } mean || ends.ContainsKey(mean))
        {
            return EndOf(target)?.Best;
        }

        if (MeanEnd.At(Problem, mean, Run.Token)?.Around(mean) is not { } part)
        {
            return null;
        }

        var solver = new QuantileSolver(Run.On(part), measure, proofTime);
        Portfolio best = Lifted(find(solver), mean);
        ends[mean] = (solver, best);
        return best;
    }

    private (QuantileSolver Solver, Portfolio Best)? EndOf(ReturnTarget? target) =>
        target is { } mean && ends.TryGetValue(mean, out var end) ? end : null;

    // Where the part around an end is so wide that its answer misses the target, its bound still holds for the ES
    // portfolio.
    private Portfolio Lifted(Portfolio ofEnd, ReturnTarget target) =>
        KnownBound.Check(Run, Problem.PointOf(ofEnd), ofEnd.LowerBound, ofEnd.Engine, target).Portfolio
        ?? Checked(Problem.PointOf(shortfall.At(target)), target, ofEnd.LowerBound);

    private Portfolio ShortWalk(ReturnTarget? target, long work)
    {
        Portfolio seed = Seed(target, []);
        return Walk(seed, seed, work);
    }

    // Short walks from many starts, then longer ones from the best.
    private Portfolio Explore(ReturnTarget? target, double share)
    {
        Portfolio best = Seed(target, []);
        if (best.Status == SolveStatus.Optimal || EndOf(target) is not null)
        {
            return best;
        }

        IEnumerable<double[]> varied = starts.Varied(Problem.Reach(target), target?.IsExact ?? false);
        List<Portfolio> field = [best, .. varied.Select(start => Checked(search.Polish(start), target))];
        int[] entrants = [8, 3, 1];
        for (int round = 0; round < entrants.Length; round++)
        {
            List<Portfolio> leaders = [.. field.OrderBy(portfolio => portfolio.Risk).Take(entrants[round])];
            field.Clear();
            foreach (Portfolio leader in leaders)
            {
                Run.Report(SearchShare * share * (round + ((double)field.Count / leaders.Count)) / entrants.Length);
                field.Add(Walk(leader, leader, effort / entrants.Length / leaders.Count));
            }
        }

        return field.Aggregate(best, Better);
    }

    // The best of the ES portfolio and of the local optima near it and near the closest known points.
    private Portfolio Seed(ReturnTarget? target, List<Portfolio> known)
    {
        if (AtEnd(target, solver => solver.Explore(null, share: 1)) is { } atEnd)
        {
            return atEnd;
        }

        double[] rival = Problem.PointOf(shortfall.At(target));
        IEnumerable<Portfolio> near = known
            .OrderBy(portfolio => Math.Abs(portfolio.Mean - (target?.Mean ?? 0)))
            .Take(3);
        Aim(target);
        return near.Select(Problem.PointOf)
            .Prepend(rival)
            .Select(start => Checked(search.Polish(start), target))
            .Aggregate(Checked(rival, target), Better);
    }

    // Up the frontier and down again, each point walking on from its neighbour if that is the better start.
    private void Sweep(List<Portfolio> frontier, long work)
    {
        int last = frontier.Count - 1;
        for (int step = 1; step <= 2 * last; step++)
        {
            Run.Report(SearchShare * (FirstPointShare + ((1 - FirstPointShare) * (step - 1) / (2 * last))));
            bool isRising = step <= last;
            int i = isRising ? step : (2 * last) - step;
            int neighbour = isRising ? i - 1 : i + 1;
            Portfolio start = Walk(frontier[i], frontier[neighbour], 0);
            frontier[i] = work > 0 ? Walk(start, start, work / 2) : start;
        }

        KeepRising(frontier);
    }

    private Portfolio Walk(Portfolio held, Portfolio from, long work)
    {
        if (held.Status == SolveStatus.Optimal || EndOf(held.Target) is not null)
        {
            return held;
        }

        Aim(held.Target);
        Portfolio found = Checked(search.Anneal(Problem.PointOf(from), work), held.Target, held.LowerBound);
        return found.Risk < held.Risk - (Tolerance.Improvement * Problem.ReturnScale) ? found : held;
    }

    // A portfolio that meets a higher target meets any lower floor too.
    private void KeepRising(List<Portfolio> frontier)
    {
        Portfolio best = frontier[^1];
        for (int i = frontier.Count - 2; i >= 0; i--)
        {
            if (best.Risk < frontier[i].Risk && frontier[i].Target is not { IsExact: true })
            {
                frontier[i] = Checked(Problem.PointOf(best), frontier[i].Target, frontier[i].LowerBound, best.Engine);
            }

            best = Better(best, frontier[i]);
        }
    }

    private List<Portfolio> Conclude(List<Portfolio> frontier, int proven)
    {
        // High targets leave few portfolios and are proven soonest, which leaves their time to the rest.
        for (int i = frontier.Count - 1; i >= proven && milp is not null; i--)
        {
            Run.Report(1 - ((1 - SearchShare) * (i + 1) / frontier.Count));
            frontier[i] = Prove(frontier[i], pointsLeft: i + 1 - proven);
        }

        KeepRising(frontier);
        return frontier.ConvertAll(point => point.NotedIfUnproven(Caveats(point, wasExact: milp is not null)));
    }

    /// <summary>The notes of a point that is not proven.</summary>
    public static IEnumerable<string> Caveats(Portfolio point, bool wasExact)
    {
        yield return !wasExact
            ? "VaR has many local minima. This is the best that a search found, and it is not proven optimal."
            : "The proof did not close within the time limit. "
                + "The least VaR lies between the lower bound and this portfolio's.";
        if (double.IsInfinity(point.LowerBound))
        {
            yield return "No lower bound on VaR is known, because the weights have no limits.";
        }
    }

    private Portfolio Prove(Portfolio held, int pointsLeft)
    {
        TimeSpan time = (Run.Options.TimeLimit - proofTime.Elapsed) / pointsLeft;
        if (milp is null || held.Status == SolveStatus.Optimal || time <= TimeSpan.Zero)
        {
            return held;
        }

        if (EndOf(held.Target) is { } end)
        {
            return Lifted(end.Solver.Prove(held with { Target = null }, pointsLeft), held.Target!.Value);
        }

        proofTime.Start();
        bool isExact = held.Target?.IsExact ?? false;
        (double[]? found, double bound) = milp.Solve(Problem.Reach(held.Target), isExact, Problem.PointOf(held), time);
        proofTime.Stop();

        // The solver's weights are only as good as its tolerances; the simplex finds the exact vertex for the same
        // tail.
        Aim(held.Target);
        Portfolio best = found is null ? held : Better(held, Checked(search.Polish(found), held.Target));
        return Checked(Problem.PointOf(best), held.Target, bound, Engine.Milp);
    }

    private void Aim(ReturnTarget? target) => search.SetTarget(Problem.Reach(target), target?.IsExact ?? false);

    private Portfolio Checked(
        double[] weights,
        ReturnTarget? target,
        double bound = double.NegativeInfinity,
        Engine engine = Engine.Search
    )
    {
        soleBound ??= SolePortfolio.LeastQuantile(Problem, measure, Run.Token);
        var evidence = new Certificate { SolverBound = Math.Max(bound, soleBound.Value) };
        return checker.Check(new Candidate(weights, evidence, engine), target).Passed;
    }
}
