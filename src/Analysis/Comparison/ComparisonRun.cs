namespace PortfolioOpt.Analysis;

/// <summary>
/// One comparison: the least-risk portfolios first, since they fix the shared targets, then the frontiers and the
/// common mean.
/// </summary>
internal sealed class ComparisonRun(
    PortfolioProblem problem,
    RiskMeasure[] measures,
    ComparisonOptions options,
    IProgress<double>? progress,
    CancellationToken token
)
{
    private const double LeastRiskShare = 0.35;
    private const double SolvingShare = 0.98;

    // Higher up, every frontier runs into the same few assets and the objectives differ little.
    private const double CommonMeanPosition = 0.25;

    private readonly ScenarioSet scenarios = problem.RequireScenarios();
    private readonly double scale = Rounding.ScaleOf(problem.RequireScenarios());
    private readonly NoSolutionException?[] failures = new NoSolutionException?[measures.Length];
    private readonly double?[] tops = new double?[measures.Length];
    private readonly List<string> notes = [];

    private int Threads => problem.Options.Threads;

    private double TailProbability =>
        measures.OfType<TailMeasure>().FirstOrDefault(each => each is ValueAtRisk or ExpectedShortfall)?.Alpha
        ?? TailMeasure.DefaultAlpha;

    public Comparison Finish()
    {
        // Resolves the constraints once, before the threads share them. A conflict fails every objective alike.
        _ = problem.AttainableMeans;
        Portfolio?[] least = Jobs.Solve(
            measures.Length,
            (i, listener) => Attempt(() => LeastRisk(i, listener), out failures[i]),
            Threads,
            done => progress?.Report(LeastRiskShare * done),
            token
        );
        (IReadOnlyList<ReturnTarget> targets, double? common) = Place([.. Answered().Select(i => least[i]!.Mean)]);
        (Frontier?[] frontiers, Portfolio?[] atCommon) = Trace(targets, common);

        int[] answered = Answered();
        foreach (int i in answered)
        {
            Portfolio[] found = [.. new[] { least[i], atCommon[i] }.OfType<Portfolio>(), .. frontiers[i]?.Points ?? []];
            least[i] = BestKnown(least[i]!, found);
            atCommon[i] = atCommon[i] is { } own ? BestKnown(own, found.Where(each => each.Mean >= common)) : null;
        }

        RegretTable Table(double? mean, Portfolio?[] portfolios) =>
            new(
                mean,
                measures,
                Jobs.Map(answered.Length, k => Profile(portfolios[answered[k]]!), Threads, null, token),
                scale
            );
        var equal = new PortfolioProfile(
            "Equal weights",
            problem.Assets.EqualWeights(),
            problem,
            measures,
            TailProbability
        );
        var comparison = new Comparison(measures, Table(null, least), equal)
        {
            Frontiers = [.. answered.Select(i => Compared(i, least[i]!, frontiers[i]))],
            Unanswered =
            [
                .. Enumerable
                    .Range(0, measures.Length)
                    .Except(answered)
                    .Select(i => new UnansweredObjective(i, failures[i]!)),
            ],
            CommonMean = common is null ? null : Table(common, atCommon),
            TailProbability = TailProbability,
            Notes = notes,
        };
        comparison.Sentences = new Findings(comparison, scenarios, problem.Benchmark).All();
        NoteBeatenSearches(comparison.LeastRisk);
        NoteBeatenSearches(comparison.CommonMean);
        progress?.Report(1);
        return comparison;
    }

    private static T? Attempt<T>(Func<T> solve, out NoSolutionException? failure)
        where T : class
    {
        failure = null;
        try
        {
            return solve();
        }
        catch (NoSolutionException none)
        {
            failure = none;
            return null;
        }
    }

    // One search can beat another that had the easier target. A proven portfolio does not stand in: its proof is for
    // its own target.
    private static Portfolio BestKnown(Portfolio own, IEnumerable<Portfolio> others) =>
        own.Status == SolveStatus.Optimal
            ? own
            : others.Where(each => each.Status == SolveStatus.Feasible).Prepend(own).MinBy(each => each.Risk)!;

    private Portfolio LeastRisk(int index, IProgress<SolveProgress> listener)
    {
        (Portfolio least, tops[index]) = problem.EndsOf(measures[index], listener, token);
        return least;
    }

    private int[] Answered() =>
        Enumerable.Range(0, measures.Length).Where(i => failures[i] is null).ToArray() is [_, ..] some
            ? some
            : throw failures[0]!;

    private (IReadOnlyList<ReturnTarget> Targets, double? CommonMean) Place(double[] leastRiskMeans)
    {
        double low = leastRiskMeans.Min();
        double shared = leastRiskMeans.Max();
        double top = Math.Max(tops.Min() ?? shared, shared);
        if (top - low > Rounding.Span * scale)
        {
            return (
                options.Targets
                    ?? (options.Points > 1 ? ReturnTarget.Range(low, top, options.Points, exact: false) : []),
                options.CommonMean ?? double.Lerp(shared, top, CommonMeanPosition)
            );
        }

        if (options.Targets is null)
        {
            notes.Add(
                "Each frontier is one point: the least-risk portfolio already has the mean at which frontiers end."
            );
        }

        return (options.Targets ?? [], options.CommonMean);
    }

    private (Frontier?[] Frontiers, Portfolio?[] AtCommonMean) Trace(
        IReadOnlyList<ReturnTarget> targets,
        double? common
    )
    {
        var frontiers = new Frontier?[measures.Length];
        var atCommon = new Portfolio?[measures.Length];
        int[] alive = Answered();
        NoSolutionException? Job(int job, IProgress<SolveProgress> listener)
        {
            int i = alive[job / 2];
            NoSolutionException? failure = null;
            if (job % 2 == 0 && targets.Count > 0)
            {
                frontiers[i] = Attempt(() => problem.Frontier(measures[i], targets, listener, token), out failure);
            }
            else if (job % 2 == 1 && common is double mean)
            {
                atCommon[i] = Attempt(
                    () => problem.Optimize(measures[i], ReturnTarget.AtLeast(mean), listener, token),
                    out failure
                );
            }

            return failure;
        }

        NoSolutionException?[] failed = Jobs.Solve(
            2 * alive.Length,
            Job,
            Threads,
            done => progress?.Report(double.Lerp(LeastRiskShare, SolvingShare, done)),
            token
        );
        for (int k = 0; k < alive.Length; k++)
        {
            failures[alive[k]] = failed[2 * k] ?? failed[(2 * k) + 1];
        }

        return (frontiers, atCommon);
    }

    private ComparedFrontier Compared(int index, Portfolio least, Frontier? frontier)
    {
        ComparedPoint Point(int k)
        {
            Portfolio found = frontier?.Points[k] ?? least;
            Portfolio best =
                found is { Status: SolveStatus.Feasible, Target: { IsExact: false } floor }
                && least.Target is null
                && least.Mean >= floor.Mean
                && least.Risk < found.Risk
                    ? least
                    : found;
            return new ComparedPoint(
                found.Target,
                best,
                problem.RisksOf(measures, best.Weights),
                Concentration.Of(problem, best.Weights)
            );
        }

        return new ComparedFrontier(
            index,
            Jobs.Map(frontier?.Points.Count ?? 1, Point, Threads, null, token),
            frontier?.Notes ?? []
        );
    }

    private PortfolioProfile Profile(Portfolio portfolio) =>
        new(portfolio.Objective.TitleAgainst(problem.Benchmark), portfolio.Weights, problem, measures, TailProbability)
        {
            Solution = portfolio,
        };

    private void NoteBeatenSearches(RegretTable? table)
    {
        foreach (
            PortfolioProfile each in table?.Portfolios.Where(each => each.Solution!.Status != SolveStatus.Optimal) ?? []
        )
        {
            Regret own = table!.RegretsOf(each)[Array.IndexOf(measures, each.Solution!.Objective)];
            if (Rounding.IsAbove(own.Risk, own.Best, scale))
            {
                notes.Add(
                    $"{(table.Mean is null ? "At the least risk" : "At the common mean")}, another objective's "
                        + $"portfolio has less {each.Name} than the search found. Regrets are measured from that one."
                );
            }
        }
    }
}
