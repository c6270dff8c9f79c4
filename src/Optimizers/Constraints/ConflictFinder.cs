using PortfolioOpt.Optimizers.Engines.Holdings;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers;

/// <summary>Finds a smallest set of constraints that no portfolio meets.</summary>
internal static class ConflictFinder
{
    // Finding the smallest set is NP-hard, so the number of subsets tried is bounded. Past that, no member of the set
    // can be dropped.
    private const int MostTrials = 20_000;
    private const int MostHoldingsTrials = 100;
    private const int MostHoldingsSolves = 2_000;

    /// <summary>For linear constraints that are known to clash.</summary>
    public static NoSolutionException Explain(AssetList assets, Constraints constraints, double[]? current) =>
        Smallest(Items(assets, constraints), MostTrials, subset =>
            LinearProgram.FeasiblePoint(new Mandate(assets, subset, current).Region) is null
        );

    /// <summary>
    /// For limits on holdings that are known to clash with the rest. A subset counts as clashing only if a short search
    /// proves it.
    /// </summary>
    public static NoSolutionException ExplainHoldings(ResolvedProblem problem, CancellationToken token)
    {
        PortfolioProblem source = problem.Source;
        bool Clash(Constraints subset)
        {
            token.ThrowIfCancellationRequested();
            var part = new ResolvedProblem(source.With(subset));
            var search = new HoldingsSearch(part, node => new Relaxed(node.Segments.Join(node.Start), 0, 0, null));
            search.Start(null, 0);
            search.Branch(() => search.Best is null && search.Solves < MostHoldingsSolves);
            return search.Best is null && double.IsPositiveInfinity(search.Bound);
        }

        return Smallest(Items(source.Assets, source.Constraints), MostHoldingsTrials, Clash);
    }

    private static NoSolutionException Smallest(Item[] items, int trials, Func<Constraints, bool> clash)
    {
        bool Clash(int[] subset) =>
            clash(subset.Aggregate(Constraints.AllowShort, (sum, item) => items[item].AddTo(sum)));
        int[] all = [.. Enumerable.Range(0, items.Length)];
        int[] irreducible = all.Aggregate(all, (kept, item) =>
            kept.Where(other => other != item).ToArray() is var rest && Clash(rest) ? rest : kept
        );
        int[] smallest = Enumerable
            .Range(1, Math.Max(irreducible.Length - 1, 0))
            .SelectMany(size => Subsets(0, all.Length, size))
            .Take(trials)
            .FirstOrDefault(Clash, irreducible);
        return NoSolutionException.Conflicting(Array.ConvertAll(smallest, item => items[item].Name));
    }

    private static IEnumerable<int[]> Subsets(int first, int end, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(first, end - first)
                .SelectMany(item => Subsets(item + 1, end, size - 1).Select(rest => (int[])[item, .. rest]));

    private static Item[] Items(AssetList assets, Constraints all)
    {
        (bool IsSet, Item Item)[] single =
        [
            (
                double.IsFinite(all.MinWeight),
                new(Invariant($"min-weight {all.MinWeight} on each of {assets.Count} assets"), sum =>
                    sum with
                    {
                        MinWeight = all.MinWeight,
                    }
                )
            ),
            (
                double.IsFinite(all.MaxWeight),
                new(Invariant($"max-weight {all.MaxWeight} on each of {assets.Count} assets"), sum =>
                    sum with
                    {
                        MaxWeight = all.MaxWeight,
                    }
                )
            ),
            (
                double.IsFinite(all.MaxLeverage),
                new(Invariant($"max-leverage {all.MaxLeverage}"), sum => sum with { MaxLeverage = all.MaxLeverage })
            ),
            (
                double.IsFinite(all.MaxTurnover),
                new(Invariant($"max-turnover {all.MaxTurnover}"), sum => sum with { MaxTurnover = all.MaxTurnover })
            ),
            (
                all.MaxAssets is not null,
                new(Invariant($"max-assets {all.MaxAssets}"), sum => sum with { MaxAssets = all.MaxAssets })
            ),
            (
                all.MinHolding > 0,
                new(Invariant($"min-holding {all.MinHolding}"), sum => sum with { MinHolding = all.MinHolding })
            ),
        ];
        return
        [
            .. single.Where(entry => entry.IsSet).Select(entry => entry.Item),
            .. all.Rules.Select(rule => new Item(rule.Name, sum => sum with { Rules = [.. sum.Rules, rule] })),
            .. all.RiskLimits.Select(limit => new Item(limit.ToString(), sum =>
                sum with
                {
                    RiskLimits = [.. sum.RiskLimits, limit],
                }
            )),
        ];
    }

    private sealed record Item(string Name, Func<Constraints, Constraints> AddTo);
}
