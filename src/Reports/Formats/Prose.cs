namespace PortfolioOpt.Reports.Formats;

/// <summary>Parts of sentences that several results share.</summary>
internal static class Prose
{
    private const int MostListed = 8;

    /// <summary>The first items, and the number of the rest: <c>1, 2, 3 and 5 more</c>.</summary>
    public static string ShortList<T>(IReadOnlyCollection<T> items)
    {
        string first = string.Join(", ", items.Take(MostListed));
        return items.Count > MostListed ? Invariant($"{first} and {items.Count - MostListed} more") : first;
    }
}
