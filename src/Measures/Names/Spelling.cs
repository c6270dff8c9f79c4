namespace PortfolioOpt.Measures;

/// <summary>Names in messages.</summary>
internal static class Spelling
{
    private const int MostQuoted = 8;

    /// <summary>The candidate that takes the fewest edits to reach, ignoring letter case.</summary>
    public static string Nearest(string name, IEnumerable<string> candidates) =>
        candidates.MinBy(candidate => EditDistance(name.ToUpperInvariant(), candidate.ToUpperInvariant())) ?? name;

    /// <summary>The names in quotes, with a count in place of the end of a long list.</summary>
    public static string Quote(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostQuoted).Select(name => $"'{name}'"))
        + (names.Count > MostQuoted ? $" and {names.Count - MostQuoted} more" : "");

    // Levenshtein's distance, keeping one row of its table.
    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0];
            row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
