using System.Globalization;

namespace PortfolioOpt.Models;

/// <summary>Counts, numbers, names and dates as messages show them, the same in every locale.</summary>
internal static class MessageText
{
    private const int LongestQuote = 60;
    private const int MostListed = 5;

    /// <summary>A count with its noun: "1 row", "2 rows".</summary>
    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    /// <summary>The start of a text in single quotes, with its control characters made visible.</summary>
    public static string Quote(string text)
    {
        string start = string.Concat(text.Take(LongestQuote).Select(c => char.IsControl(c) ? '\uFFFD' : c));
        return text.Length > LongestQuote ? $"'{start}...'" : $"'{start}'";
    }

    /// <summary>The first few of <paramref name="count"/> items, and how many more there are.</summary>
    public static string FirstFew(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(MostListed)) + (count > MostListed ? $" and {count - MostListed} more" : "");

    /// <summary>An ISO date, with the time of day unless that is midnight.</summary>
    public static string Date(DateTime time) =>
        time.TimeOfDay == TimeSpan.Zero
            ? DateOnly.FromDateTime(time).ToString("O", CultureInfo.InvariantCulture)
            : time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
}
