using System.Diagnostics;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Engines.OrTools;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The VaR frontier. Every point competes with the ES portfolio at its target and with its neighbours, so VaR is
/// never above the first and never falls as a floor on the mean rises. Proofs, where asked for, come last.
/// Any limits on risk are those that <see cref="LimitedQuantileSearch"/> serves.
/// </summary>
internal sealed class QuantileSolver : ObjectiveSolver
{
    private const int MostRegrids = 4;

    // The share of a frontier's search that goes to its first point.
    private const double FirstPointShare = 0.3;

    private readonly ValueAtRisk measure;
    private readonly Checker checker;
    private readonly PointwiseSolver shortfall;
    private readonly IQuantileSearch search;
    private readonly QuantileStarts starts;
    private readonly LoneSearch lone;
    private readonly FrontierSearch along;
    private readonly QuantileMilp? milp;
    private readonly Stopwatch proofTime;

    private readonly Dictionary<ReturnTarget, (QuantileSolver Solver, Portfolio Best)> ends = [];

    // Whether no scenario fits into the tail, so that VaR and ES are both the worst loss.
    private readonly bool isWorstLoss;
    private double? soleBound;

    public QuantileSolver(SolveRun run, ValueAtRisk measure)
        : this(run, measure, new Stopwatch()) { }

    private QuantileSolver(SolveRun run, ValueAtRisk measure, Stopwatch proofTime)
        : base(run)
    {
        this.proofTime = proofTime;
        this.measure = measure;
        var rival = new ExpectedShortfall(measure.Alpha);
        var ofRival = new ExpectedShortfallObjective(rival);
        shortfall = HasRiskLimits
            ? new CappedSolver(run.For(rival), ofRival, triesNewton: true)
            : ofRival.CreateLinearSolver(run.For(rival));
        checker = new Checker(Problem, measure, new QuantileFormulation(Problem, measure, run.Token));
        var plan = new SearchPlan(Problem, measure);
        var jobs = new SearchJobs(run);
        search = HasRiskLimits
            ? new LimitedQuantileSearch(Problem, measure, run.Token)
            : new QuantileSearch(Problem, measure, run.Token);
        starts = new QuantileStarts(Problem, measure, run.Token);
        lone = new LoneSearch(search, starts, plan, jobs);
        along = new FrontierSearch(search, plan, jobs);
        milp = run.Options.Exact ? new QuantileMilp(Problem, measure, run.Token) : null;
        isWorstLoss = Enumerable
            .Range(0, Problem.Scenarios.Count)
            .All(s => Problem.Scenarios.ProbabilityOf(s) > measure.TailBudget);
    }

    public override double HighestMean => shortfall.HighestMean;

    private bool HasRiskLimits => Run.Constraints.RiskLimits.Count > 0;

    // The share of the progress bar that the search fills.
    private double SearchShare => milp is null ? 1 : 0.1;

    public override Frontier Trace(int points)
    {
        Portfolio least = Explore(null, share: points == 1 ? 1 : FirstPointShare);
        least = Prove(least, pointsLeft: Math.Min(points, 4));
        List<Portfolio> frontier = [least];
        for (int round = 0; round <= MostRegrids && points > 1; round++)
        {
            // The targets start at the least-risk portfolio's mean, so they move whenever a neighbour leads to a better
            // one.
            SearchPoint[] known = [.. frontier.Select(ToSearch)];
            List<Portfolio> seeds = [least, .. TargetsAbove(least.Mean, points).Select(target => Seed(target))];
            frontier = round == 0 ? Search(seeds) : Improved(seeds, along.Inherit([.. seeds.Select(ToSearch)], known));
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
        List<Portfolio> frontier = [means.Length == 1 ? Explore(targets[0], share: 1) : First(targets[order[0]])];
        frontier.AddRange(order.Skip(1).Select(i => Seed(targets[i])));
        Portfolio[] asAsked = [.. Conclude(means.Length == 1 ? frontier : Search(frontier), proven: 0)];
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
    // which needs no target. Null for any other target, and under limits on risk, which move the ends.
    private Portfolio? AtEnd(ReturnTarget? target, Func<QuantileSolver, Portfolio> find)
    {
        if (target is not { } mean || HasRiskLimits || ends.ContainsKey(mean))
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
        Portfolio seed = Seed(target);
        (Aim aim, Find rival, bool isSettled) = ToSearch(seed);
        return isSettled ? seed : Improved(seed, search.Exchange(rival.Weights, aim, work, Run.Options.Seed));
    }

    private Portfolio Explore(ReturnTarget? target, double share)
    {
        Portfolio seed = Seed(target);
        (Aim aim, Find rival, bool isSettled) = ToSearch(seed);
        return isSettled ? seed : Improved(seed, lone.Run(rival.Weights, aim, SearchShare * share));
    }

    // A caller's start is the answer of a search already made, so the first of several targets needs none of its own.
    private Portfolio First(ReturnTarget target)
    {
        if (starts.Given().FirstOrDefault() is not { } given)
        {
            return Explore(target, FirstPointShare);
        }

        Portfolio seed = Seed(target);
        (Aim aim, _, bool isSettled) = ToSearch(seed);
        return isSettled ? seed : Improved(seed, search.Polish(given, aim));
    }

    private List<Portfolio> Search(List<Portfolio> seeds) =>
        Improved(seeds, along.Run([.. seeds.Select(ToSearch)], SearchShare * FirstPointShare, SearchShare));

    // The ES portfolio, or the final answer at an end of the range of means.
    private Portfolio Seed(ReturnTarget? target)
    {
        if (AtEnd(target, solver => solver.Explore(null, share: 1)) is { } atEnd)
        {
            return atEnd;
        }

        Portfolio rival = shortfall.At(target);
        return Checked(Problem.PointOf(rival), target, isWorstLoss ? rival.LowerBound : double.NegativeInfinity);
    }

    private SearchPoint ToSearch(Portfolio point)
    {
        bool isSettled = point.Status == SolveStatus.Optimal || EndOf(point.Target) is not null;
        return new(Aim.At(Problem, point.Target), new Find(Problem.PointOf(point), point.Risk), isSettled);
    }

    private Portfolio Improved(Portfolio held, Find find) =>
        find.Risk < held.Risk ? Better(held, Checked(find.Weights, held.Target, held.LowerBound)) : held;

    private List<Portfolio> Improved(List<Portfolio> held, SearchPoint[] searched)
    {
        List<Portfolio> frontier = [.. held.Zip(searched, (point, found) => Improved(point, found.Best))];
        KeepRising(frontier);
        return frontier;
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
        Aim aim = Aim.At(Problem, held.Target);
        (double[]? found, double bound) = milp.Solve(aim.Mean, aim.IsExact, Problem.PointOf(held), time);
        proofTime.Stop();

        // The solver's weights are only as good as its tolerances; the simplex finds the exact vertex for the same
        // tail.
        Portfolio best = found is null ? held : Improved(held, search.Polish(found, aim));
        return Checked(Problem.PointOf(best), held.Target, bound, Engine.Milp);
    }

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
