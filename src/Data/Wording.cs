using System.Globalization;

namespace PortfolioOpt.Data;

/// <summary>Pieces of messages, the same in every locale.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int MostListed = 5;

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    /// <summary>The start of a cell, with its control characters made visible.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(LongestQuote).Select(c => char.IsControl(c) ? '\uFFFD' : c))}{(text.Length > LongestQuote ? "..." : "")}'";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string Some(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(MostListed)) + (count > MostListed ? $" and {count - MostListed} more" : "");

    public static string Date(DateTime time) =>
        time.TimeOfDay == TimeSpan.Zero
            ? DateOnly.FromDateTime(time).ToString("O", CultureInfo.InvariantCulture)
            : time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    public static string Name(Frequency frequency) => frequency.ToString().ToLowerInvariant();
}
