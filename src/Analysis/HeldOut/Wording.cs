namespace PortfolioOpt.Analysis;

/// <summary>Parts of the sentences of a comparison.</summary>
internal static class Wording
{
    /// <summary>A share, with one decimal below 10%.</summary>
    public static string Percent(double share) =>
        Math.Abs(share) < 0.1 ? Invariant($"{100 * share:0.0}%") : Invariant($"{100 * share:0}%");

    /// <summary><c>a, b and c</c>.</summary>
    public static string Listed(IEnumerable<string> items, string conjunction = "and") =>
        items.ToArray() switch
        {
            [] => "",
            [var only] => only,
            [.. var first, var last] => $"{string.Join(", ", first)} {conjunction} {last}",
        };

    public static string Names(IEnumerable<HeldOutRecord> records, string conjunction = "and") =>
        Listed(records.Select(record => record.Name), conjunction);
}
