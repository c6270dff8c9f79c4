namespace PortfolioOpt.Analysis;

/// <summary>
/// One comparison: the least-risk portfolios first, since they fix the shared targets, then the frontiers and the
/// common mean.
/// </summary>
internal sealed class ComparisonRun(
    PortfolioProblem problem,
    RiskMeasure[] objectives,
    ComparisonOptions options,
    IProgress<double>? progress,
    CancellationToken token
)
{
    /// <summary>The name of current holdings of which the data lack some.</summary>
    public const string PartOfCurrent = "Current (part)";

    // The progress that is reported when the least-risk portfolios are done, and when all solves are.
    private const double LeastRiskShare = 0.35;
    private const double SolvingShare = 0.98;

    // Higher up, every frontier runs into the same few assets and the objectives differ little.
    private const double CommonMeanPosition = 0.25;

    private readonly RiskMeasure[] measures = [.. objectives, .. options.Judges];
    private readonly ScenarioSet scenarios = problem.RequireScenarios();
    private readonly double scale = Rounding.ScaleOf(problem.RequireScenarios());
    private readonly Contender[] contenders =
    [
        .. objectives.Select((measure, i) => new Contender(problem, measure, i, token)),
    ];
    private readonly List<string> notes = [];

    private int Threads => problem.Options.Threads;

    private double TailProbability =>
        objectives.OfType<TailMeasure>().FirstOrDefault(each => each is ValueAtRisk or ExpectedShortfall)?.Alpha
        ?? TailMeasure.DefaultAlpha;

    public Comparison Run()
    {
        // Resolves the constraints once, before the threads share them. A conflict fails every objective alike.
        _ = problem.AttainableMeans;
        ComparedAllocator[] allocators = InParallel(options.Allocators, Allocate);
        SolveLeastRisks();
        (IReadOnlyList<ReturnTarget> targets, double? commonMean) = PlaceTargets();
        SolveFrontiers(targets, commonMean);

        Contender[] answered = Answered();
        Array.ForEach(answered, each => each.KeepBestKnown(commonMean));
        IAllocator yardstick = Allocator.EqualWeights;
        PortfolioProfile equalWeights = Profile(yardstick.Name, yardstick.Allocate(problem, token).Weights, null);
        RegretTable leastRisk = TableOf(answered.Select(each => each.LeastRisk!), mean: null);
        IEnumerable<Contender> unanswered = contenders.Except(answered);
        var comparison = new Comparison(measures, leastRisk, equalWeights)
        {
            Frontiers = [.. answered.Select(FrontierOf)],
            Unanswered = [.. unanswered.Select(each => new UnansweredObjective(each.Index, each.Failure!))],
            CommonMean = commonMean is null ? null : TableOf(answered.Select(each => each.AtCommonMean!), commonMean),
            Allocators = [.. allocators],
            LazyCurrent = problem.Current?.Values.ContainsAnyExcept(0.0) == true ? new(CurrentProfile) : null,
            TailProbability = TailProbability,
            Notes = notes,
        };
        new Findings(comparison, scenarios, problem.Benchmark).Write();
        NoteBeatenSearches(comparison.LeastRisk, "At the least risk");
        NoteBeatenSearches(comparison.CommonMean, "At the common mean");
        Array.ForEach(allocators, NoteFaultsOf);
        progress?.Report(1);
        return comparison;
    }

    private TResult[] InParallel<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> job) =>
        Jobs.Map(items.Count, i => job(items[i]), Threads, null, token);

    /// <exception cref="NoSolutionException">No objective has an answer.</exception>
    private Contender[] Answered()
    {
        Contender[] answered = Array.FindAll(contenders, each => each.Failure is null);
        return answered.Length > 0 ? answered : throw contenders[0].Failure!;
    }

    private ComparedAllocator Allocate(IAllocator allocator)
    {
        try
        {
            Allocation allocation = Allocation.By(allocator, problem, token);
            return new ComparedAllocator(allocator)
            {
                Profile = Profile(allocator.Name, allocation.Weights, allocation.Solution),
                Breach = allocation.Breach,
            };
        }
        catch (NoSolutionException none)
        {
            return new ComparedAllocator(allocator) { Failure = none };
        }
    }

    private void SolveLeastRisks()
    {
        void Solve(int job, IProgress<SolveProgress> listener) => contenders[job].SolveLeastRisk(listener);
        Jobs.Solve(contenders.Length, Solve, Threads, done => progress?.Report(LeastRiskShare * done), token);
    }

    private (IReadOnlyList<ReturnTarget> Targets, double? CommonMean) PlaceTargets()
    {
        double[] leastRiskMeans = [.. Answered().Select(each => each.LeastRisk!.Mean)];
        double lowest = leastRiskMeans.Min();
        double lowestShared = leastRiskMeans.Max();
        double top = Math.Max(contenders.Min(each => each.TopMean) ?? lowestShared, lowestShared);
        if (top - lowest > Rounding.Span * scale)
        {
            IReadOnlyList<ReturnTarget> EvenlySpaced() =>
                options.Points > 1 ? ReturnTarget.Range(lowest, top, options.Points, exact: false) : [];
            double commonMean = options.CommonMean ?? double.Lerp(lowestShared, top, CommonMeanPosition);
            return (options.Targets ?? EvenlySpaced(), commonMean);
        }

        if (options.Targets is null)
        {
            notes.Add(
                "Each frontier is one point: the least-risk portfolio already has the mean at which frontiers end."
            );
        }

        return (options.Targets ?? [], options.CommonMean);
    }

    private void SolveFrontiers(IReadOnlyList<ReturnTarget> targets, double? commonMean)
    {
        Action<IProgress<SolveProgress>>[] solves =
        [
            .. Answered().SelectMany(each => each.SolvesFor(targets, commonMean)),
        ];
        void Report(double done) => progress?.Report(double.Lerp(LeastRiskShare, SolvingShare, done));
        Jobs.Solve(solves.Length, (job, listener) => solves[job](listener), Threads, Report, token);
    }

    private ComparedFrontier FrontierOf(Contender contender)
    {
        ComparedPoint Score(Portfolio point)
        {
            Portfolio best = contender.BestKnownAt(point);
            double[] risks = problem.RisksOf(measures, best.Weights);
            return new ComparedPoint(point.Target, best, risks, Concentration.Of(problem, best.Weights));
        }

        IReadOnlyList<Portfolio> points = contender.Frontier?.Points ?? [contender.LeastRisk!];
        return new ComparedFrontier(contender.Index, InParallel(points, Score), contender.Frontier?.Notes ?? []);
    }

    private RegretTable TableOf(IEnumerable<Portfolio> portfolios, double? mean)
    {
        PortfolioProfile Describe(Portfolio portfolio) =>
            Profile(portfolio.Objective.TitleAgainst(problem.Benchmark), portfolio.Weights, portfolio);
        return new RegretTable(mean, measures, objectives.Length, InParallel(portfolios.ToArray(), Describe), scale);
    }

    private PortfolioProfile Profile(string name, AssetVector weights, Portfolio? solution) =>
        new(name, weights, problem, measures, TailProbability) { Solution = solution };

    private PortfolioProfile CurrentProfile() =>
        new(
            problem.ForcedTurnover > 0 ? PartOfCurrent : "Current",
            problem.Current!,
            problem,
            measures,
            TailProbability
        )
        {
            IsCurrent = true,
        };

    private void NoteBeatenSearches(RegretTable? table, string where)
    {
        if (table is null)
        {
            return;
        }

        foreach (PortfolioProfile each in table.Portfolios.Where(each => each.Solution!.Status != SolveStatus.Optimal))
        {
            Regret own = table.RegretsOf(each)[Array.IndexOf(measures, each.Solution!.Objective)];
            if (Rounding.IsAbove(own.Risk, own.Best, scale))
            {
                notes.Add(
                    $"{where}, another objective's portfolio has less {each.Name} than the search found. "
                        + "Regrets are measured from that one."
                );
            }
        }
    }

    private void NoteFaultsOf(ComparedAllocator compared)
    {
        string name = compared.Allocator.Name;
        if (compared.Failure is not null)
        {
            notes.Add($"{name} has no answer. {compared.Failure.Message}");
        }

        if (compared.Breach is not null)
        {
            notes.Add(
                $"{name}: its weights break {compared.Breach}, so its risks may be lower than the mandate allows."
            );
        }
    }
}
