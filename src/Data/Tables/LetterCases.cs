using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Joins the rows of a long table whose names differ only in letter case, as where two downloads were appended. Some
/// vendors do tell securities apart by case, but those have different values on one date.
/// </summary>
internal static class LetterCases
{
    /// <summary>The series that are left, in their order.</summary>
    /// <param name="all">The series of the table.</param>
    /// <param name="isNamed">Whether the user asked for a series by its exact name. Two such are never joined.</param>
    /// <param name="context">Takes the notices.</param>
    public static Series[] Join(Series[] all, Func<Series, bool> isNamed, ReadContext context)
    {
        List<Series> joined = [];
        foreach (Series[] alike in Spellings(all).Where(alike => alike.Count(isNamed) < 2 && Agree(alike)))
        {
            Series kept = alike.OrderByDescending(isNamed).ThenByDescending(each => SlotsOf(each).Count()).First();
            Series[] others = [.. alike.Where(series => series != kept)];
            Array.ForEach(others, other => MoveInto(kept, other));
            joined.AddRange(others);
            context.Notices.Add(
                $"{others[0].Place(others[0].Lines[SlotsOf(others[0]).First()])}: "
                    + $"read {Spelling.Quote([.. others.Select(other => other.Name)])} as "
                    + $"{MessageText.Quote(kept.Name)}, since they differ only in letter case and never in value. "
                    + "If they are different assets, name each with --assets."
            );
            Array.ForEach(others, other => other.Values.Clear());
        }

        return [.. all.Except(joined)];
    }

    private static IEnumerable<Series[]> Spellings(Series[] all) =>
        all.GroupBy(series => NameIndex.PlainForm(series.Name), StringComparer.OrdinalIgnoreCase)
            .Where(alike => alike.Count() > 1)
            .Select(alike => alike.Where(series => SlotsOf(series).Any()).ToArray())
            .Where(alike => alike.Length > 1);

    private static IEnumerable<int> SlotsOf(Series series) =>
        Enumerable.Range(0, series.Lines.End).Where(slot => !double.IsNaN(series.Values[slot]));

    private static bool Agree(Series[] alike)
    {
        bool Differ(Series one, Series other) =>
            one.Form != other.Form
            || SlotsOf(one).Any(slot => !double.IsNaN(other.Values[slot]) && other.Values[slot] != one.Values[slot]);
        return !alike.Any(one => alike.Any(other => other != one && Differ(one, other)));
    }

    private static void MoveInto(Series kept, Series other)
    {
        foreach (int slot in SlotsOf(other))
        {
            kept.Lines.Add(slot, other.Lines[slot]);
            kept.Values.At(slot) = other.Values[slot];
        }
    }
}
