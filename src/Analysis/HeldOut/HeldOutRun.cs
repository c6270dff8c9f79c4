namespace PortfolioOpt.Analysis;

/// <summary>The held-out part of a comparison: list the candidates, make all their fits, and judge the fits.</summary>
internal sealed class HeldOutRun(
    StatedProblem stated,
    Comparison inSample,
    BlockPlan plan,
    IProgress<double> progress,
    CancellationToken token
)
{
    private const int WorstRowCount = 2;

    private readonly PortfolioProblem problem = stated.Problem;

    public HeldOutComparison Run()
    {
        if (plan.Obstacle is not null)
        {
            return new HeldOutComparison(inSample) { Notes = [$"Nothing can be held out: {plan.Obstacle}."] };
        }

        Candidate[] leastRisk = [.. ObjectivesOf(inSample.LeastRisk), .. Allocators()];
        Candidate[] commonMean = inSample.CommonMean is { } table ? [.. ObjectivesOf(table)] : [];
        Candidate[] both = [.. leastRisk, .. commonMean];
        Dictionary<Candidate, Split> withoutWorst = leastRisk
            .Where(CanRestOnWorstRows)
            .ToDictionary(candidate => candidate, WithoutWorstRows);
        Dictionary<(Split, Candidate), Fit> fits = new Refits(stated, progress, token).Run([
            .. plan.Blocks.Select(split => (split, both)),
            .. plan.Walk.Select(split => (split, leastRisk)),
            .. withoutWorst.Select(each => (each.Value, new[] { each.Key })),
        ]);

        PortfolioProfile[] yardsticks =
        [
            inSample.EqualWeights,
            .. new[] { inSample.Current }.OfType<PortfolioProfile>(),
        ];
        HeldOutTable? TableOf(Split[] splits, Candidate[] candidates, double? target)
        {
            if (splits.Length == 0 || candidates.Length == 0)
            {
                return null;
            }

            var rows = new HeldRows(stated, inSample.Measures, splits);
            WorstRows? WorstRowsOf(Candidate each) =>
                withoutWorst.TryGetValue(each, out Split? split) ? Describe(each, fits[(split, each)]) : null;
            HeldOutRecord RecordOf(Candidate each) =>
                rows.Record(each, [.. splits.Select(split => fits[(split, each)])], WorstRowsOf(each));
            return Judge([.. candidates.Select(RecordOf)], [.. yardsticks.Select(rows.Yardstick)], splits, target);
        }

        HeldOutTable blocks = TableOf(plan.Blocks, leastRisk, target: null)!;
        HeldOutTable? common = TableOf(plan.Blocks, commonMean, inSample.CommonMean?.Mean);
        HeldOutTable? walk = TableOf(plan.Walk, leastRisk, target: null);
        return new HeldOutComparison(inSample)
        {
            LeastRisk = blocks,
            CommonMean = common,
            WalkForward = walk,
            IsInTimeOrder = plan.IsInTimeOrder,
            Notes = [.. new HeldOutNotes(stated, inSample.Measures, plan).On(blocks, common, walk)],
        };
    }

    // VaR does not look at the worst rows, and a second search would move its weights in any case.
    private static bool CanRestOnWorstRows(Candidate candidate) =>
        candidate.InSample.Solution?.Objective.IsSearched() != true;

    private IEnumerable<Candidate> ObjectivesOf(RegretTable table)
    {
        ReturnTarget? target = table.Mean is double mean ? ReturnTarget.AtLeast(mean) : null;
        foreach ((ComparedFrontier frontier, PortfolioProfile profile) in inSample.Frontiers.Zip(table.Portfolios))
        {
            IAllocator allocator = Allocator.Minimizing(inSample.Measures[frontier.MeasureIndex], target);
            yield return new Candidate(allocator, profile, frontier.MeasureIndex);
        }
    }

    private IEnumerable<Candidate> Allocators()
    {
        foreach ((int i, ComparedAllocator each) in inSample.Allocators.Index())
        {
            if (each.Profile is { } profile)
            {
                int position = inSample.Measures.Count + i;
                yield return new Candidate(each.Allocator, profile, position)
                {
                    Breach = each.Breach,
                    IsAllocator = true,
                };
            }
        }
    }

    private int[] WorstRowsIn(Candidate candidate)
    {
        Outcomes outcomes = problem.RequireScenarios().OutcomesOf(candidate.InSample.Weights);
        IEnumerable<int> possible = Enumerable.Range(0, outcomes.Count).Where(row => outcomes.ProbabilityOf(row) > 0);
        return [.. possible.OrderBy(row => outcomes.Values[row]).Take(WorstRowCount)];
    }

    private Split WithoutWorstRows(Candidate candidate) =>
        new([.. WorstRowsIn(candidate).Order()], End: stated.RequireHistory().Count);

    private WorstRows? Describe(Candidate candidate, Fit withoutWorst)
    {
        if (withoutWorst.Weights is not { } weights)
        {
            return null;
        }

        string[] labels = Array.ConvertAll(WorstRowsIn(candidate), stated.RequireHistory().LabelOf);
        return new WorstRows(labels, HeldRows.Shift(candidate.InSample.Weights, weights));
    }

    private HeldOutTable Judge(HeldOutRecord[] strategies, HeldOutRecord[] yardsticks, Split[] splits, double? target)
    {
        HeldOutRecord[] tested = [.. strategies.Where(each => each.IsRanked), .. yardsticks];
        var noise = new NoiseTest(tested, inSample.Measures, plan.IsInTimeOrder, problem.Options, token)
        {
            IsWalkForward = splits == plan.Walk,
        };
        return new HeldOutTable(inSample.Measures, strategies, yardsticks, noise)
        {
            Target = target,
            Blocks = [.. splits.Select(split => split.Held.AsReadOnly())],
        };
    }
}
