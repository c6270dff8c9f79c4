using PortfolioOpt.Optimizers.Engines.Holdings;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers;

/// <summary>Finds a smallest set of constraints that no portfolio meets. The budget holds in every trial.</summary>
internal static class ConflictFinder
{
    // Finding the smallest set is NP-hard, so the number of subsets tried is bounded. Past that, no member of the set
    // can be dropped.
    private const int MostTrials = 20_000;
    private const int MostHoldingsTrials = 100;
    private const int MostHoldingsSolves = 2_000;

    /// <summary>For linear constraints that are known to clash.</summary>
    public static NoSolutionException Explain(PortfolioProblem problem)
    {
        bool Clash(Constraints subset) =>
            LinearProgram.FeasiblePoint(new ResolvedConstraints(problem, subset).Region) is null;

        return Smallest(problem, MostTrials, Clash);
    }

    /// <summary>
    /// For limits on holdings that are known to clash with the rest. A subset counts as clashing only if a short search
    /// proves it.
    /// </summary>
    public static NoSolutionException ExplainHoldings(PortfolioProblem problem, CancellationToken token)
    {
        bool Clash(Constraints subset)
        {
            token.ThrowIfCancellationRequested();
            var part = new ResolvedProblem(problem.With(subset));
            var search = new HoldingsSearch(part, node => new Relaxed(node.Segments.Join(node.Start), 0, 0, null));
            search.Start(hint: null, work: 0);
            search.Branch(() => search.Best is null && search.Solves < MostHoldingsSolves);
            return search.Best is null && double.IsPositiveInfinity(search.Bound);
        }

        return Smallest(problem, MostHoldingsTrials, Clash);
    }

    private static NoSolutionException Smallest(PortfolioProblem problem, int trials, Func<Constraints, bool> clash)
    {
        Budget budget = problem.Constraints.Budget;
        Constraints budgetAlone = budget.AddTo(Constraints.AllowShort) with { Frozen = problem.Constraints.Frozen };
        PortfolioConstraint[] all = [.. ConstraintCatalog.Of(problem, problem.Constraints).Where(c => c != budget)];
        bool Clash(int[] subset) => clash(subset.Aggregate(budgetAlone, (settings, i) => all[i].AddTo(settings)));

        int[] irreducible = Irreducible(all.Length, Clash);
        IEnumerable<int[]> smaller = Enumerable
            .Range(1, Math.Max(irreducible.Length - 1, 0))
            .SelectMany(size => Subsets(0, all.Length, size));
        int[] smallest = smaller.Take(trials).FirstOrDefault(Clash, irreducible);
        return NoSolutionException.Conflicting(budget, Array.ConvertAll(smallest, i => all[i].Name));
    }

    // Drops each constraint in turn, for good if the rest still clash.
    private static int[] Irreducible(int count, Func<int[], bool> clash)
    {
        int[] kept = [.. Enumerable.Range(0, count)];
        for (int dropped = 0; dropped < count; dropped++)
        {
            int[] rest = Array.FindAll(kept, other => other != dropped);
            if (clash(rest))
            {
                kept = rest;
            }
        }

        return kept;
    }

    // Every choice of that many numbers from first up to end, in rising order.
    private static IEnumerable<int[]> Subsets(int first, int end, int size)
    {
        if (size == 0)
        {
            yield return [];
            yield break;
        }

        for (int lowest = first; lowest < end; lowest++)
        {
            foreach (int[] rest in Subsets(lowest + 1, end, size - 1))
            {
                yield return [lowest, .. rest];
            }
        }
    }
}
