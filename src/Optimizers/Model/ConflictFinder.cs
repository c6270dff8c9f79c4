using PortfolioOpt.Optimizers.Simplex;

namespace PortfolioOpt.Optimizers.Model;

/// <summary>Finds a smallest set of constraints that no portfolio meets.</summary>
internal sealed class ConflictFinder
{
    // Finding the smallest set is NP-hard, so the number of subsets tried is bounded.
    private const int MostTrials = 20_000;

    // Constraints are numbered: the least weight, the largest weight, then the rules.
    private const int FirstRule = 2;

    private readonly AssetList assets;
    private readonly Constraints constraints;

    private ConflictFinder(AssetList assets, Constraints constraints) => (this.assets, this.constraints) = (assets, constraints);

    public static NoSolutionException Explain(AssetList assets, Constraints constraints)
    {
        var finder = new ConflictFinder(assets, constraints);
        int[] all = [.. Enumerable.Range(0, FirstRule + constraints.Rules.Count)];
        int[] irreducible = all.Aggregate(all, (kept, item) => kept.Where(other => other != item).ToArray() is var rest && finder.Clash(rest) ? rest : kept);
        int[] smallest = Enumerable.Range(1, Math.Max(irreducible.Length - 1, 0))
            .SelectMany(size => Subsets(0, all.Length, size))
            .Take(MostTrials)
            .FirstOrDefault(finder.Clash, irreducible);

        string[] names = Array.ConvertAll(smallest, finder.NameOf);
        string message = $"No portfolio meets the constraints. With weights that sum to 1, {(names.Length == 1 ? "this cannot hold" : "these cannot hold together")}: "
            + $"{string.Join("; ", names)}. Loosen or remove {(names.Length == 1 ? "it" : "one of them")}.";
        return new NoSolutionException(NoSolutionReason.Infeasible, message) { Conflict = names };
    }

    private static IEnumerable<int[]> Subsets(int first, int end, int size) =>
        size == 0 ? [[]] : Enumerable.Range(first, end - first).SelectMany(item => Subsets(item + 1, end, size - 1).Select(rest => (int[])[item, .. rest]));

    private bool Clash(int[] items) => LinearProgram.FeasiblePoint(Region.Of(assets, new Constraints
    {
        MinWeight = items.Contains(0) ? constraints.MinWeight : double.NegativeInfinity,
        MaxWeight = items.Contains(1) ? constraints.MaxWeight : double.PositiveInfinity,
        Rules = [.. items.Where(item => item >= FirstRule).Select(item => constraints.Rules[item - FirstRule])],
    })) is null;

    private string NameOf(int item) => item switch
    {
        0 => Invariant($"min-weight {constraints.MinWeight} on each of {assets.Count} assets"),
        1 => Invariant($"max-weight {constraints.MaxWeight} on each of {assets.Count} assets"),
        _ => constraints.Rules[item - FirstRule].Name,
    };
}
